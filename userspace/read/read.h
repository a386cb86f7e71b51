/* SPDX-License-Identifier: GPL-2.0-only */
/* From a topology file, in any format, to a graph. */
#ifndef READ_READ_H
#define READ_READ_H

#include "base/command.h"
#include "graph/graph.h"

/* The flags that say how to read a topology and how to address its nodes. */
extern const struct flag read_flags[];

/*
 * Reads @path ("-" is standard input) as read_flags in @args say. The graph
 * comes back indexed and with every node's addresses. Nodes that @previous, if
 * not NULL, has under the same name keep the addresses that they have there,
 * unless they are given others. On failure the graph is empty.
 */
int read_topology(const struct args *args, const char *path, const struct graph *previous,
		  struct graph *graph);

#endif
