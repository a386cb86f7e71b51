/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A generation's FIB: the addresses and routes that it calls for. The module keeps it as
 * the generation's note, so that activating and rolling back need no NET file.
 */
#ifndef NODE_FIB_H
#define NODE_FIB_H

#include "netfile/net.h"

/* These are stored. Routes are added in this order, since a gateway needs its own first. */
enum fib_kind {
	FIB_ADDRESS,	/* of this node */
	FIB_BEHIND,	/* a prefix behind this node, which gets no route */
	FIB_POOL,
	FIB_NODE,	/* another node's address that no pool stands for */
	FIB_VIA,	/* a prefix behind another node */
	FIB_KINDS,
};

struct fib_entry {
	struct prefix prefix;
	u8 kind;
	bool staged;		/* only the staged generation wants it */
	u8 gateway[16];		/* of a route; zeroes for none */
};

/* All zeroes is an empty FIB. */
struct fib {
	struct fib_entry *entries;
	u32 count;
	char *net_path;		/* where the names of nodes that are no peers are, or NULL */
};

/*
 * @peers is NULL for every node. One route stands for a pool, unless @peers are
 * given or it overlaps a prefix in the network or one of @taken, which others route.
 */
int fib_make(struct fib *fib, struct net *net, u32 node, const u32 *peers, u32 peer_count,
	     const struct prefix *taken, u32 taken_count);

/*
 * All of @active, and as much of @staged as takes no traffic from it, in the order
 * of prefix_compare(). Either may be NULL.
 */
void fib_merge(struct fib *merged, const struct fib *active, const struct fib *staged);

/* In a merged fib; NULL if it is not there. */
const struct fib_entry *fib_find(const struct fib *merged, const struct prefix *prefix);

void fib_write(const struct fib *fib, struct buffer *note);

/* An empty note is an empty FIB. Call fib_free() in any case. */
int fib_read(struct fib *fib, struct ftr_bytes note);
void fib_free(struct fib *fib);

/* For qsort() and bsearch(), of what begins with a prefix. One precedes all that it contains. */
int prefix_compare(const void *a, const void *b);

#endif
