/* SPDX-License-Identifier: GPL-2.0-only */
/* What the simulator has parsed of a NET file, kept from one run to the next. */
#ifndef SIM_CACHE_H
#define SIM_CACHE_H

#include "netfile/net.h"

struct cache {
	struct net *net;
	struct ftr_table **tables;	/* by node */
	struct buffer *labels;		/* by link, once one is asked for */
	size_t bytes;			/* roughly, in those two */
	struct ftr_directory *directory;
	struct buffer directory_bytes;
};

void cache_init(struct cache *cache, struct net *net);
void cache_free(struct cache *cache);

/* Tables and labels stay until this finds that there are too many. */
void cache_trim(struct cache *cache);

int cache_table(struct cache *cache, u32 node, const struct ftr_table **table);
int cache_avoid_label(struct cache *cache, u32 link, struct ftr_bytes *label);

/* A directory of one peer, good until the next call. */
int cache_directory(struct cache *cache, u32 node, const struct ftr_directory **directory);

#endif
