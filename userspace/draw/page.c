// SPDX-License-Identifier: GPL-2.0-only
#include <utf8proc.h>

#include "base/error.h"
#include "base/memory.h"
#include "draw/page.h"

#define MARGIN		20.0
#define TITLE_HEIGHT	36.0
/* The title's large, bold font is this much wider than the normal one. */
#define TITLE_SCALE	1.45
#define LEGEND_ROW	22.0
#define SAMPLE_WIDTH	36.0
#define MIN_WIDTH	480.0
/* A viewer shrinks a wider page, so its title, margins and legend are enlarged to match. */
#define SCREEN_WIDTH	1100.0

/*
 * The page paints its own background, so that it is readable wherever it is embedded. It also
 * follows the viewer's dark theme.
 */
static const char style[] =
	"text{font:12px Helvetica,Arial,sans-serif;fill:#24292f}\n"
	"path{fill:none;stroke-linecap:round;stroke-linejoin:round}\n"
	".paper{fill:#fff;stroke:#d0d7de}\n"
	".heading{font-size:16px;font-weight:bold}\n"
	".halo{fill:#fff;stroke:#fff;stroke-width:3.5;stroke-linejoin:round;opacity:.85}\n"
	".strong{font-weight:bold}\n"
	".link{stroke:#aab2bb;stroke-width:1.3}\n"
	".leader{stroke:#7d8590;stroke-width:.8}\n"
	".heavy{stroke:#aab2bb;stroke-dasharray:1 4}\n"
	".dead{stroke:#d1242f;stroke-width:2;stroke-dasharray:5 5}\n"
	".cross{stroke:#d1242f;stroke-width:3}\n"
	".settled{stroke:#2f8fff;stroke-width:9;opacity:.5}\n"
	".walk{stroke:#d97a00;stroke-width:2}\n"
	".back{stroke:#d97a00;stroke-width:2;stroke-dasharray:1 4}\n"
	".arrow,.turn,.repair{fill:#d97a00}\n"
	".count{font-size:11px;font-weight:bold;fill:#fff;text-anchor:middle}\n"
	".node{fill:#57606a;stroke:#fff}\n"
	".guessed{fill:#fff;stroke:#57606a;stroke-width:1.5}\n"
	".end{fill:none;stroke:#24292f;stroke-width:2}\n"
	".tree{stroke:currentColor;stroke-width:3}\n"
	".reach{stroke:currentColor;stroke-width:1.2;opacity:.8}\n"
	".member{fill:currentColor;stroke:#fff}\n"
	".root{fill:none;stroke:currentColor;stroke-width:2}\n"
	".c0{color:#2f7fe0}.c1{color:#e8830c}.c2{color:#21a366}.c3{color:#c94fc4}"
	".c4{color:#14aabf}\n"
	".c5{color:#a9714b}.c6{color:#8a6be8}.c7{color:#a3a812}.c8{color:#f2799b}"
	".c9{color:#5d8a8f}\n"
	"@media (prefers-color-scheme:dark){\n"
	"text{fill:#e6edf3}.paper{fill:#0d1117;stroke:#30363d}.halo{fill:#0d1117;stroke:#0d1117}\n"
	".link,.heavy{stroke:#525b66}.dead,.cross{stroke:#ff5f57}.settled{opacity:.7}\n"
	".walk,.back{stroke:#ffab33}.arrow,.turn,.repair{fill:#ffab33}.count{fill:#0d1117}\n"
	".node{fill:#aab4bf}.node,.member{stroke:#0d1117}.guessed{fill:#0d1117;stroke:#aab4bf}\n"
	".end{stroke:#e6edf3}\n"
	"}\n";

int page_open(struct page *page)
{
	*page = (struct page){ .bounds = { { INFINITY, INFINITY }, { -INFINITY, -INFINITY } } };
	page->body = open_memstream(&page->text, &page->len);
	return page->body ? 0 : fail(STATUS_SYSTEM, "out of memory");
}

void page_include(struct page *page, struct box box)
{
	struct box *all = &page->bounds;

	all->low = (struct point){ fmin(all->low.x, box.low.x), fmin(all->low.y, box.low.y) };
	all->high = (struct point){ fmax(all->high.x, box.high.x), fmax(all->high.y, box.high.y) };
}

void page_add_legend(struct page *page, const char *sample, char *text)
{
	*array_push(page->legend, page->legend_count) = (struct legend_entry){ sample, text };
}

void svg_text(FILE *out, const char *text)
{
	for (; *text; text++) {
		if (strchr("&<>\"", *text))
			fprintf(out, "&#%d;", *text);
		else
			fputc(*text, out);
	}
}

double text_width(const char *text)
{
	utf8proc_int32_t code;
	utf8proc_ssize_t len;
	double ems = 0;

	for (; *text && (len = utf8proc_iterate((const u8 *)text, -1, &code)) > 0; text += len) {
		if (strchr(" ,.:;'-()fijlrtI", *text))
			ems += 0.35;
		else if (strchr("mwMW@%", *text))
			ems += 0.95;
		else
			ems += (utf8proc_isupper(code) ? 0.72 : 0.62) * utf8proc_charwidth(code);
	}
	return ems * FONT_SIZE;
}

static double entry_width(const struct legend_entry *entry)
{
	return (entry->sample ? SAMPLE_WIDTH : 0) + text_width(entry->text);
}

/* Wraps the legend into rows of @width and returns its height. A NULL @out only measures. */
static double write_legend(const struct page *page, double width, FILE *out)
{
	struct point at = { 0, LEGEND_ROW };

	for (u32 i = 0; i < page->legend_count; i++) {
		const struct legend_entry *entry = &page->legend[i];

		if (at.x && at.x + entry_width(entry) > width)
			at = (struct point){ 0, at.y + LEGEND_ROW };
		if (out) {
			fprintf(out,
				"<g transform=\"translate(%.0f %.0f)\">%s<text x=\"%.0f\" y=\"4\">",
				at.x, at.y, entry->sample ?: "", entry->sample ? SAMPLE_WIDTH : 0);
			svg_text(out, entry->text);
			fputs("</text></g>\n", out);
		}
		at.x += entry_width(entry) + MARGIN;
	}
	return page->legend_count ? at.y + LEGEND_ROW / 4 : 0;
}

static void write_page(const struct page *page, FILE *out)
{
	struct point size = { page->bounds.high.x - page->bounds.low.x,
			      page->bounds.high.y - page->bounds.low.y };
	double zoom = fmax(1, size.x / SCREEN_WIDTH), margin = MARGIN * zoom;
	double inner =
		fmax(fmax(size.x, MIN_WIDTH), zoom * TITLE_SCALE * text_width(page->title));
	double top = margin + zoom * TITLE_HEIGHT, width = ceil(inner + 2 * margin);
	double height = ceil(top + size.y + zoom * write_legend(page, inner / zoom, NULL) + margin);

	fprintf(out,
		"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" role=\"img\">\n<title>",
		width, height, width, height);
	svg_text(out, page->title);
	fprintf(out, "</title>\n<style>\n%s</style>\n", style);
	fprintf(out,
		"<rect class=\"paper\" x=\".5\" y=\".5\" width=\"%.0f\" height=\"%.0f\" rx=\"8\"/>\n",
		width - 1, height - 1);
	fprintf(out, "<text class=\"heading\" transform=\"scale(%.2f)\" x=\"%.0f\" y=\"%.0f\">",
		zoom, MARGIN, MARGIN + FONT_SIZE);
	svg_text(out, page->title);
	fprintf(out, "</text>\n<g id=\"network\" transform=\"translate(%.0f %.0f)\">\n%s</g>\n",
		(width - size.x) / 2 - page->bounds.low.x, top - page->bounds.low.y, page->text);
	fprintf(out, "<g id=\"legend\" transform=\"translate(%.0f %.0f) scale(%.2f)\">\n", margin,
		top + size.y, zoom);
	write_legend(page, inner / zoom, out);
	fputs("</g>\n</svg>\n", out);
}

void page_close(struct page *page, FILE *out)
{
	fclose(page->body);
	write_page(page, out);
	for (u32 i = 0; i < page->legend_count; i++)
		free(page->legend[i].text);
	free(page->legend);
	free(page->title);
	free(page->text);
}
