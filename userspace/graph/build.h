/* SPDX-License-Identifier: GPL-2.0-only */
/* To build a graph, start from all zeroes, add nodes and links, and finish. */
#ifndef GRAPH_BUILD_H
#define GRAPH_BUILD_H

#include "graph/graph.h"

/* Returns the node's number, which is also its name if @name is NULL. */
u32 graph_add_node(struct graph *graph, const char *name);

/* Returns the link's number. @u and @v differ. */
u32 graph_add_link(struct graph *graph, u32 u, u32 v, u64 weight);

/*
 * Sets the exponent and every link's weight from @lengths, which are positive
 * and finite. They are taken to 15 digits and kept exactly if the longest then
 * fits FTR_MAX_WEIGHT; if not, they are rounded up to the finest unit that fits.
 */
void graph_set_lengths(struct graph *graph, const double *lengths);

/* Numbers the ports and gives out addresses: see graph_assign_addresses(). */
int graph_finish(struct graph *graph, const struct graph *previous);

#endif
