// SPDX-License-Identifier: GPL-2.0-only
/* Tells the user how the file was understood, so that a misreading is seen at once. */
#include <stdarg.h>

#include "base/memory.h"
#include "base/plural.h"
#include "graph/cuts.h"
#include "graph/shares.h"
#include "topology/draft.h"

#define NOTE_BYTES 256

void draft_note(struct draft *draft, const char *format, ...)
{
	char text[NOTE_BYTES];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	for (const char *at = text; *at; at++)
		put_u8(&draft->notes, (u8)*at < ' ' ? ' ' : *at);
}

static void warn_of_parts(const struct draft *draft, const struct graph *graph)
{
	u32 *part = xcalloc(graph->node_count, sizeof(*part));
	u32 count = graph_components(graph, part), other = 0;

	while (count > 1 && !part[other])
		other++;
	if (count > 1)
		place_warn(&draft->place, 0,
			   "the network falls into %u parts; for example, no path joins '%s' and '%s'",
			   count, graph->nodes[0].name, graph->nodes[other].name);
	free(part);
}

void draft_report(const struct draft *draft, const struct graph *graph, FILE *out)
{
	fprintf(out, "ftroute: %s: read as %s: %u node%s, %u link%s%.*s\n", draft->place.file,
		draft->format, graph->node_count, plural(graph->node_count), graph->link_count,
		plural(graph->link_count), (int)draft->notes.len, (char *)draft->notes.data ?: "");
	graph_print_shares(graph, "ftroute: ", out);
	warn_of_parts(draft, graph);
}
