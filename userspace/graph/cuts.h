/* SPDX-License-Identifier: GPL-2.0-only */
/* Where an indexed graph is split, and where one link would split it. Both take linear time. */
#ifndef GRAPH_CUTS_H
#define GRAPH_CUTS_H

#include "graph/graph.h"

/* Fills @component, by node, numbering in the order of lowest nodes. Returns the count. */
u32 graph_components(const struct graph *graph, u32 *component);

/* Fills @is_bridge, by link, and returns the count. Parallel links are no bridges. */
u32 graph_bridges(const struct graph *graph, bool *is_bridge);

#endif
