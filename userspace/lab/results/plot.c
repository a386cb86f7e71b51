// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "base/memory.h"
#include "draw/page.h"
#include "lab/results/plot.h"

#define WIDTH		860.0
#define LEFT		64.0
#define RIGHT		(WIDTH - 24)
#define LINE_HEIGHT	18.0
#define PANEL_HEIGHT	150.0
#define PANEL_GAP	48.0	/* above each panel, for its title */
#define MARK_RADIUS	8.0
#define MOST_LISTED	24	/* with more events than this, they get lines but no numbers */
#define LONGEST_TEXT	110	/* bytes of an event that fit in the list */

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
static const char *const colors[PLOT_MAX_RUNS] = {
	"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999",
};

enum panel { PANEL_LOST, PANEL_LATENCY, PANEL_GOODPUT, PANELS };

static const char *const panel_titles[PANELS] = {
	"UDP packets lost so far", "Highest latency, ms", "TCP goodput, Mbit/s",
};

struct axis {
	double step;		/* between ticks */
	double most;
};

struct plot {
	FILE *file;
	const struct series *runs;
	unsigned int run_count;
	struct reading *events;	/* of all runs, by time */
	u32 event_count;
	struct axis time;
};

/* An axis from 0 to at least @most, in at most @ticks steps of 1, 2 or 5 times a power of ten. */
static struct axis choose_axis(double most, unsigned int ticks)
{
	double power = pow(10, floor(log10(most / ticks))), wanted = most / ticks / power;
	double step = power * (wanted <= 1 ? 1 : wanted <= 2 ? 2 : wanted <= 5 ? 5 : 10);

	return (struct axis){ step, step * ceil(most / step) };
}

static double x_of(const struct plot *plot, double time)
{
	return LEFT + (RIGHT - LEFT) * time / plot->time.most;
}

static bool has_panel(const struct series *run, enum panel panel)
{
	return panel == PANEL_GOODPUT ? run->tcp : run->udp;
}

/* @before is the value for the previous reading, or 0. */
static double value_of(const struct reading *reading, enum panel panel, double before)
{
	if (panel == PANEL_LOST)
		return before + reading->lost;
	return panel == PANEL_LATENCY ? reading->latency : reading->goodput;
}

static double highest(const struct series *run, enum panel panel)
{
	double value = 0, most = 0;

	for (u32 i = 0; i < run->count; i++) {
		value = value_of(&run->readings[i], panel, value);
		most = fmax(most, value);
	}
	return most;
}

/* The first run is drawn last and thinnest, so that equal runs all stay visible. */
static void draw_curve(const struct plot *plot, unsigned int number, enum panel panel,
		       double bottom, double scale)
{
	const struct series *run = &plot->runs[number];
	bool drawing = false;
	double value = 0;

	fprintf(plot->file, "<path class=\"curve\" stroke=\"%s\" stroke-width=\"%.1f\" d=\"",
		colors[number], number ? 2.6 : 1.5);
	for (u32 i = 0; i < run->count; i++) {
		const struct reading *reading = &run->readings[i];

		value = value_of(reading, panel, value);
		if (!isnan(value))
			fprintf(plot->file, drawing ? "L%.1f %.1f" : "M%.1f %.1fh0",
				x_of(plot, reading->time), bottom - value * scale);
		/* The line breaks where packets were sent and none arrived. */
		drawing = !isnan(value) || (drawing && !reading->sent);
	}
	fputs("\"/>\n", plot->file);
}

static void draw_panel(const struct plot *plot, enum panel panel, double top)
{
	double bottom = top + PANEL_HEIGHT, most = 0;
	FILE *file = plot->file;
	struct axis axis;

	for (unsigned int i = 0; i < plot->run_count; i++)
		most = fmax(most, highest(&plot->runs[i], panel));
	axis = choose_axis(panel == PANEL_LOST ? fmax(most, 5) : fmax(most, 0.001), 5);
	fprintf(file, "<text x=\"%.0f\" y=\"%.0f\" class=\"title\">%s</text>\n", LEFT, top - 12,
		panel_titles[panel]);
	for (long i = 0; i <= lround(axis.most / axis.step); i++) {
		double value = (double)i * axis.step, y = bottom - PANEL_HEIGHT * value / axis.most;

		fprintf(file, "<path class=\"%s\" d=\"M%.0f %.1fH%.0f\"/>", i ? "grid" : "axis",
			LEFT, y, RIGHT);
		fprintf(file, "<text x=\"%.0f\" y=\"%.1f\" text-anchor=\"end\">%.9g</text>\n",
			LEFT - 8, y + 4, value);
	}
	for (u32 i = 0; i < plot->event_count; i++)
		fprintf(file, "<path class=\"event\" d=\"M%.1f %.0fV%.0f\"/>\n",
			x_of(plot, plot->events[i].time), top, bottom);
	for (unsigned int i = plot->run_count; i--;)
		if (has_panel(&plot->runs[i], panel))
			draw_curve(plot, i, panel, bottom, PANEL_HEIGHT / axis.most);
}

/* These three start at height @y, and return where they end. */
static double draw_legend(const struct plot *plot, double y)
{
	double x = LEFT;

	for (unsigned int i = 0; i < plot->run_count; i++) {
		const struct series *run = &plot->runs[i];
		char *text = !run->udp ? xstrdup(run->title) :
			     xasprintf("%s: %.0f lost", run->title, highest(run, PANEL_LOST));
		double width = 52 + text_width(text);

		if (i && x + width > RIGHT) {
			x = LEFT;
			y += LINE_HEIGHT;
		}
		fprintf(plot->file, "<path stroke=\"%s\" stroke-width=\"3\" d=\"M%.0f %.0fh24\"/>",
			colors[i], x, y - 4);
		fprintf(plot->file, "<text x=\"%.0f\" y=\"%.0f\">", x + 30, y);
		svg_text(plot->file, text);
		fputs("</text>\n", plot->file);
		x += width;
		free(text);
	}
	return y;
}

static double draw_time_axis(const struct plot *plot, double y)
{
	for (long i = 0; (double)i * plot->time.step <= plot->time.most * 1.0001; i++) {
		double time = (double)i * plot->time.step, x = x_of(plot, time);

		fprintf(plot->file, "<path class=\"axis\" d=\"M%.1f %.0fv5\"/>", x, y);
		fprintf(plot->file, "<text x=\"%.1f\" y=\"%.0f\" class=\"mid\">%.9g s</text>\n", x,
			y + LINE_HEIGHT, time);
	}
	return y + LINE_HEIGHT;
}

static void draw_mark(FILE *file, double x, double y, u32 number)
{
	fprintf(file, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.0f\"/>", x, y, MARK_RADIUS);
	fprintf(file, "<text x=\"%.1f\" y=\"%.1f\" class=\"mid small\">%u</text>\n", x, y + 3.5,
		number);
}

/* Numbers the events under the time axis, in as many rows as keep them apart, and lists them. */
static double draw_events(const struct plot *plot, double y)
{
	double free_from[MOST_LISTED] = {};
	unsigned int rows = 0;

	if (plot->event_count > MOST_LISTED) {
		fprintf(plot->file, "<text x=\"%.0f\" y=\"%.0f\">%s</text>\n", LEFT,
			y + 1.5 * LINE_HEIGHT, "Dashed lines mark the events.");
		return y + 1.5 * LINE_HEIGHT;
	}
	for (u32 i = 0; i < plot->event_count; i++) {
		double x = x_of(plot, plot->events[i].time);
		unsigned int row = 0;

		while (free_from[row] > x)
			row++;
		free_from[row] = x + 2 * MARK_RADIUS + 1;
		rows = max_t(unsigned int, rows, row + 1);
		draw_mark(plot->file, x, y + (row + 1) * LINE_HEIGHT, i + 1);
	}
	y += rows ? (rows + 1) * LINE_HEIGHT : 0;
	for (u32 i = 0; i < plot->event_count; i++) {
		const char *event = plot->events[i].event;
		size_t len = min_t(size_t, strlen(event), LONGEST_TEXT);
		char *text;

		while ((event[len] & 0xc0) == 0x80)
			len--;
		text = xasprintf("%.9g s: %.*s%s", plot->events[i].time, (int)len, event,
				 event[len] ? "..." : "");
		y += LINE_HEIGHT + 1;
		draw_mark(plot->file, LEFT + MARK_RADIUS, y - 4, i + 1);
		fprintf(plot->file, "<text x=\"%.0f\" y=\"%.0f\">", LEFT + 3 * MARK_RADIUS, y);
		svg_text(plot->file, text);
		fputs("</text>\n", plot->file);
		free(text);
	}
	return y;
}

static int by_time_and_text(const void *left, const void *right)
{
	const struct reading *a = left, *b = right;

	return a->time != b->time ? (a->time > b->time) - (a->time < b->time) :
				    strcmp(a->event, b->event);
}

/* Finds the events of all runs, each once, and the time at which the longest run ends. */
static void survey_runs(struct plot *plot)
{
	double end = 0.001;
	u32 count = 0;

	for (const struct series *run = plot->runs; run < plot->runs + plot->run_count; run++) {
		const struct reading *last = &run->readings[run->count - 1];

		end = fmax(end, run->count > 1 ? 2 * last->time - last[-1].time : last->time);
		for (u32 i = 0; i < run->count; i++)
			if (run->readings[i].event)
				*array_push(plot->events, count) = run->readings[i];
	}
	if (count)
		qsort(plot->events, count, sizeof(*plot->events), by_time_and_text);
	for (u32 i = 0; i < count; i++)
		if (!i || by_time_and_text(&plot->events[i], &plot->events[plot->event_count - 1]))
			plot->events[plot->event_count++] = plot->events[i];
	plot->time = (struct axis){ choose_axis(end * 0.9999, 10).step, end };
}

void plot_write(const struct series *runs, unsigned int count, FILE *file)
{
	struct plot plot = { .runs = runs, .run_count = count };
	char *body;
	size_t len;
	double y;

	/* The picture's height is known only once it is drawn. */
	plot.file = xcheck(open_memstream(&body, &len));
	survey_runs(&plot);
	y = draw_legend(&plot, 1.5 * LINE_HEIGHT);
	for (unsigned int panel = 0; panel < PANELS; panel++) {
		bool wanted = false;

		for (unsigned int i = 0; i < count; i++)
			wanted |= has_panel(&runs[i], panel);
		if (wanted) {
			draw_panel(&plot, panel, y + PANEL_GAP);
			y += PANEL_GAP + PANEL_HEIGHT;
		}
	}
	y = draw_events(&plot, draw_time_axis(&plot, y)) + LINE_HEIGHT;
	fclose(plot.file);
	fprintf(file, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
		"viewBox=\"0 0 %.0f %.0f\">\n", WIDTH, y, WIDTH, y);
	fputs("<style>\n"
	      "text { font-family: sans-serif; font-size: 12px; fill: #222 }\n"
	      ".title { font-weight: bold } .mid { text-anchor: middle }\n"
	      ".small { font-size: 10px }\n"
	      "path { fill: none } circle { fill: #fff; stroke: #777 }\n"
	      ".grid { stroke: #e4e4e4 } .axis { stroke: #777 }\n"
	      ".event { stroke: #999; stroke-dasharray: 3 3 }\n"
	      ".curve { stroke-linejoin: round; stroke-linecap: round }\n"
	      "</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n", file);
	fprintf(file, "%s</svg>\n", body);
	free(body);
	free(plot.events);
}
