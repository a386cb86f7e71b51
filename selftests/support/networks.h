/* SPDX-License-Identifier: GPL-2.0-only */
/* Networks compiled in memory, and a plain search to hold them against. */
#ifndef SUPPORT_NETWORKS_H
#define SUPPORT_NETWORKS_H

#include "base/random.h"
#include "compile/compile.h"
#include "sim/sim.h"

#define NO_PATH U64_MAX

struct network {
	struct graph graph;
	struct compile_options options;
	char *bytes;
	size_t len;
	struct net *net;
	struct sim *sim;
};

/* These set the graph and default options, for one thread. They abort on failure. */
void network_generate(struct network *network, const char *kind, u32 first, u32 second,
		      u64 max_weight);

/* Any shape: sparse or dense, with hubs, parallel links, many weights or several components. */
void network_random(struct network *network, struct random *random);

/* Gives @node a prefix. Call graph_number_shares() after the last. */
void network_give(struct network *network, u32 node, const char *prefix, u16 preference);

/* Compiles it with the options as they stand, and opens the result. */
void network_compile(struct network *network);
void network_free(struct network *network);

/*
 * Bellman and Ford's distances from @from, without @dead, links over @heaviest,
 * or nodes that @inside has false. Either pointer may be NULL. Free the result.
 */
u64 *plain_distances(const struct graph *graph, u32 from, const struct link_set *dead,
		     u64 heaviest, const bool *inside);
u64 plain_distance(const struct graph *graph, u32 from, u32 to, const struct link_set *dead);

/* The first link between two nodes, which must have one. */
u32 link_between(const struct graph *graph, u32 u, u32 v);

#endif
