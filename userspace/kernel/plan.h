/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The addresses and routes that a generation calls for. The module keeps the plan
 * as the generation's note, so that activating and rolling back need no NET file.
 */
#ifndef KERNEL_PLAN_H
#define KERNEL_PLAN_H

#include "net/net.h"

/* These are stored. Routes are added in this order, since a gateway needs its own first. */
enum plan_kind {
	PLAN_ADDRESS,	/* of this node */
	PLAN_BEHIND,	/* a prefix behind this node, which gets no route */
	PLAN_POOL,
	PLAN_NODE,	/* another node's address that no pool stands for */
	PLAN_VIA,	/* a prefix behind another node */
	PLAN_KINDS,
};

struct plan_entry {
	struct prefix prefix;
	u8 kind;
	bool staged;		/* only the staged generation wants it */
	u8 gateway[16];		/* zeroes unless PLAN_VIA */
};

/* All zeroes is an empty plan. */
struct plan {
	struct plan_entry *entries;
	u32 count;
	char *net_path;		/* where the names of nodes that are no peers are, or NULL */
};

/*
 * @peers is NULL for every node. One route stands for a pool, unless @peers are
 * given or it overlaps a prefix in the network or one of @taken, which others route.
 */
int plan_make(struct plan *plan, struct net *net, u32 node, const u32 *peers, u32 peer_count,
	      const struct prefix *taken, u32 taken_count);

/*
 * All of @active, and as much of @staged as takes no traffic from it, in the order
 * of prefix_compare(). Either may be NULL.
 */
void plan_merge(struct plan *merged, const struct plan *active, const struct plan *staged);

/* In a merged plan; NULL if it is not there. */
const struct plan_entry *plan_find(const struct plan *merged, const struct prefix *prefix);

void plan_write(const struct plan *plan, struct buffer *note);

/* An empty note is an empty plan. Call plan_free() in any case. */
int plan_read(struct plan *plan, struct ftr_bytes note);
void plan_free(struct plan *plan);

/* For qsort() and bsearch(), of what begins with a prefix. One precedes all that it contains. */
int prefix_compare(const void *a, const void *b);

#endif
