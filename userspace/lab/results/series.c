// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "base/clock.h"
#include "base/memory.h"
#include "lab/results/series.h"
#include "topology/text.h"

#define HEADER	"router,line,stream,protocol,time_s,sent,lost,reordered,latency_mean_ms," \
		"latency_max_ms,goodput_mbit_s,event"

/* Larger numbers come from no run, and sums of these are safe to draw. */
#define LARGEST_NUMBER 1e12

enum column {
	ROUTER, LINE, STREAM, PROTOCOL, TIME, SENT, LOST, REORDERED, LATENCY_MEAN, LATENCY_MAX,
	GOODPUT, EVENT, COLUMNS
};

/* Both kinds of text begin with a word of ours, so no spreadsheet takes one for a formula. */
static void write_text(FILE *file, const char *text)
{
	for (; *text; text++) {
		if (*text == '"')
			putc('"', file);
		putc(*text, file);
	}
}

/* The interval has the steps from @first up to @end. */
static void write_row(const struct run *run, u32 load, u32 index, u32 first, u32 end, FILE *file)
{
	const struct timeline *timeline = &run->timeline;
	const struct sample *sample = &run->samples[(size_t)load * timeline->sample_count + index];
	const struct load_line *about = &run->scenario->loads[load];
	u64 start = index * timeline->interval;
	u64 width = min_t(u64, timeline->interval, timeline->end - start) ?: 1;

	fprintf(file, "%s,%u,\"", router_names[run->layout->router], about->line);
	write_text(file, about->title);
	fprintf(file, "\",%s,%.11g,", about->tcp ? "tcp" : "udp", (double)start / SECOND);
	if (about->tcp)
		fputs(",,,", file);
	else
		fprintf(file, "%u,%u,%u,", sample->sent, sample->lost, sample->reordered);
	if (sample->latency.count)
		fprintf(file, "%.3f,%.3f", tally_mean(&sample->latency) / MILLISECOND,
			(double)sample->latency.max / MILLISECOND);
	else
		putc(',', file);
	fprintf(file, ",%.3f,", (double)sample->bytes * 8 / (double)width);
	for (u32 i = first; i < end; i++) {
		fputs(i == first ? "\"" : "; ", file);
		write_text(file, run->scenario->steps[i].text);
	}
	fputs(first < end ? "\"\n" : "\n", file);
}

void series_write(const struct run *run, FILE *file)
{
	const struct scenario *scenario = run->scenario;
	u32 count = run->timeline.sample_count, end = 0;

	fputs(HEADER "\n", file);
	for (u32 index = 0; index < count; index++) {
		u32 first = end;

		while (end < scenario->step_count &&
		       (scenario->steps[end].time / run->timeline.interval <= index ||
			index == count - 1))
			end++;
		for (u32 load = 0; load < scenario->load_count; load++)
			write_row(run, load, index, first, end, file);
	}
}

/* Splits and unquotes @line in place. */
static int split_row(char *line, char **fields)
{
	unsigned int count = 1;
	bool quoted = false;
	char *out = line;

	fields[0] = out;
	for (const char *in = line; *in && count <= COLUMNS; in++) {
		if (*in == '"' && !(quoted && in[1] == '"')) {
			quoted = !quoted;
		} else if (*in == ',' && !quoted) {
			*out++ = '\0';
			fields[count++] = out;
		} else {
			in += *in == '"';
			*out++ = *in;
		}
	}
	*out = '\0';
	if (count != COLUMNS || quoted)
		return fail(STATUS_INPUT, "expected %u fields with commas between them", COLUMNS);
	return 0;
}

/* An empty field leaves *@number as it is. */
static int take_number(const char *field, double *number)
{
	char *end;
	double value = strtod(field, &end);

	if (*end || !(value >= 0 && value <= LARGEST_NUMBER))
		return fail(STATUS_INPUT, "'%.40s' is not a number that a run can give", field);
	if (*field)
		*number = value;
	return 0;
}

static int add_row(struct series *series, char **fields)
{
	struct reading row = { .time = NAN, .latency = NAN }, *last = NULL;
	bool tcp = !strcmp(fields[PROTOCOL], "tcp");
	int status = take_number(fields[TIME], &row.time) ?: take_number(fields[SENT], &row.sent) ?:
		     take_number(fields[LOST], &row.lost) ?:
		     take_number(fields[LATENCY_MAX], &row.latency) ?:
		     take_number(fields[GOODPUT], &row.goodput);

	if (status)
		return status;
	if (series->count)
		last = &series->readings[series->count - 1];
	if (isnan(row.time) || (last && row.time < last->time))
		return fail(STATUS_INPUT, "the rows must be in the order of time_s");
	if (!last || row.time > last->time) {
		last = array_push(series->readings, series->count);
		*last = (struct reading){ .time = row.time, .latency = NAN };
	}
	last->sent += row.sent;
	last->lost += row.lost;
	last->latency = fmax(last->latency, row.latency);
	last->goodput += tcp ? row.goodput : 0;
	if (*fields[EVENT] && !last->event)
		last->event = xstrdup(fields[EVENT]);
	series->title = series->title ?: xstrdup(fields[ROUTER]);
	series->tcp |= tcp;
	series->udp |= !tcp;
	return 0;
}

static int check_header(char **fields)
{
	const char *expected = HEADER;

	for (unsigned int i = 0; i < COLUMNS; i++) {
		size_t len = strcspn(expected, ",");

		if (strlen(fields[i]) != len || strncmp(fields[i], expected, len))
			return STATUS_INPUT;
		expected += len + 1;
	}
	return 0;
}

int series_read(struct series *series, struct buffer *bytes, const char *name)
{
	struct place place = { .file = name };
	int status = text_decode(bytes, NULL, &place);
	char *rest = (char *)bytes->data, *fields[COLUMNS + 1];

	*series = (struct series){};
	for (char *line; !status && (line = strsep(&rest, "\n"));) {
		if (!place.line++) {
			if (split_row(line, fields) || check_header(fields))
				status = fail(STATUS_INPUT,
					      "expected the header that 'lab run --csv' writes: %s",
					      HEADER);
		} else if (*line) {
			status = split_row(line, fields) ?: add_row(series, fields);
		}
	}
	if (!status && !series->count)
		status = fail(STATUS_INPUT, "there are no rows");
	return place_blame(&place, status);
}

void series_free(struct series *series)
{
	for (u32 i = 0; i < series->count; i++)
		free(series->readings[i].event);
	free(series->readings);
	free(series->title);
}
