/* SPDX-License-Identifier: GPL-2.0-only */
/* What the simulator has parsed of a NET file, kept from one run to the next. */
#ifndef SIM_CACHE_H
#define SIM_CACHE_H

#include "netfile/net.h"

/*
 * Tables that the simulators of all threads share. Parsing a table costs far more than a hop, so
 * none is ever dropped. When a quarter of the machine's memory is used, no more are added.
 */
struct shared_tables {
	struct ftr_table **tables;	/* by node; atomic */
	size_t bytes;			/* atomic */
	size_t most_bytes;
	u32 users;
};

struct cache {
	struct net *net;
	struct shared_tables *shared;
	struct ftr_table **tables;	/* by node: those for which there was no shared room */
	struct buffer *labels;		/* by link, once one is asked for */
	size_t bytes;			/* roughly, in those two */
	struct ftr_directory *directory;
	struct buffer directory_bytes;
};

/* @shared is another cache's, or NULL. One thread makes and frees all caches that share. */
void cache_init(struct cache *cache, struct net *net, struct shared_tables *shared);
void cache_free(struct cache *cache);

/* Drops the tables and labels that are not shared, if there are too many. */
void cache_trim(struct cache *cache);

int cache_table(struct cache *cache, u32 node, const struct ftr_table **table);
int cache_avoid_label(struct cache *cache, u32 link, struct ftr_bytes *label);

/* A directory of these @nodes, which rise. It is good until the next call. */
int cache_directory(struct cache *cache, const u32 *nodes, u32 count,
		    const struct ftr_directory **directory);

#endif
