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
	u32 nodes[MAX_PROTECTED];	/* the destinations, by rising number */
	u32 count;
};

/* If @graph is NULL, this only checks what it can without one. */
int protection_take(const struct args *args, const struct graph *graph,
		    struct protection *protection);

/* Returns "none", "all" or a list such as "34,46". Free it. */
char *protected_classes_text(u64 classes);

#endif
