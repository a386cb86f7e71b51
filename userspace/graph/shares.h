/* SPDX-License-Identifier: GPL-2.0-only */
/* The prefixes that several nodes own. */
#ifndef GRAPH_SHARES_H
#define GRAPH_SHARES_H

#include <stdio.h>

#include "graph/graph.h"

#define DEFAULT_PREFERENCE 100

/*
 * A reader leaves every prefix among its node's shares. This numbers those that several nodes have,
 * and makes plain prefixes of the others. Fails if a limit is exceeded.
 */
int graph_number_shares(struct graph *graph);

struct owner {
	u32 node;
	const struct share *share;
};

/* Every share, by number, then by falling preference, then by node. free() them. */
struct owner *graph_owners(const struct graph *graph, u32 *count);

/* Writes a line for each shared prefix, which starts with @lead and names the owners. */
void graph_print_shares(const struct graph *graph, const char *lead, FILE *out);

/* The node's share in the prefix with @number, or NULL. */
const struct share *node_share(const struct node *node, u32 number);

/*
 * Finds the longest match for @address among all nodes' addresses and prefixes. Returns its first
 * owner or NO_NODE, and sets *@number, to FTR_NOT_SHARED unless it has several.
 */
u32 graph_match(const struct graph *graph, const struct prefix *address, u32 *number);

#endif
