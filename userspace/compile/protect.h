/* SPDX-License-Identifier: GPL-2.0-only */
/* Which traffic is sent as twins: the flags --protect and --protect-to. */
#ifndef COMPILE_PROTECT_H
#define COMPILE_PROTECT_H

#include "base/command.h"
#include "graph/graph.h"

/* Each destination adds two trees to every table. */
#define MAX_PROTECTED 1024

/* All zeroes protects nothing. */
struct protection {
	u64 classes;			/* a bit for each DSCP value */
	u32 nodes[MAX_PROTECTED];	/* the destinations, each once */
	u32 count;
};

/* If @graph is NULL, this only checks what it can without one. */
int protection_take(const struct args *args, const struct graph *graph,
		    struct protection *protection);

/* Protects traffic to every node of @graph, which has at most MAX_PROTECTED. */
void protect_every_node(struct protection *protection, const struct graph *graph);

#endif
