/* SPDX-License-Identifier: GPL-2.0-only */
/* Parses DOT with cgraph, adding line numbers and limits. It is not reentrant. */
#ifndef TOPOLOGY_DOT_PARSE_H
#define TOPOLOGY_DOT_PARSE_H

#include <cgraph.h>

#include "topology/text.h"

struct dot_part {
	void *object;
	u32 line;
};

struct dot_graph {
	Agraph_t *root;
	struct dot_part *nodes;	/* both in the order of the file */
	struct dot_part *edges;
	u32 node_count;
	u32 edge_count;
};

/* Free @graph in any case. */
int dot_parse(const char *text, struct dot_graph *graph, struct place *place);
void dot_graph_free(struct dot_graph *graph);

#endif
