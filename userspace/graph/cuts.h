/* SPDX-License-Identifier: GPL-2.0-only */
/* The components, bridges, cut nodes and blocks of an indexed graph, each in linear time. */
#ifndef GRAPH_CUTS_H
#define GRAPH_CUTS_H

#include "graph/graph.h"

/* Sets each node's component, numbered in the order of their lowest nodes. Returns the count. */
u32 graph_components(const struct graph *graph, u32 *component);

/* Fills @is_bridge, by link, and returns the count. A parallel link is never a bridge. */
u32 graph_bridges(const struct graph *graph, bool *is_bridge);

/* Fills @is_cut, by node: whether the node's loss would split its component. */
void graph_cut_nodes(const struct graph *graph, bool *is_cut);

/* Sets each link's block, or biconnected component, which has the number of one of its links. */
void graph_blocks(const struct graph *graph, u32 *block);

#endif
