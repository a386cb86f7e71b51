/* SPDX-License-Identifier: GPL-2.0-only */
/* The nodes that this one can send to. */
#ifndef NODE_PEERS_H
#define NODE_PEERS_H

#include "graph/graph.h"
#include "node/kernel.h"

struct peer {
	u64 fingerprint;
	u32 node;
	char *name;
	struct in6_addr address6;
	struct in_addr address4;
};

/* The directories of both generations, this node included. */
struct peers {
	struct peer *list;
	u32 count;
};

/* Call peers_free() in any case. */
int kernel_peers(struct kernel *kernel, struct peers *peers);
void peers_free(struct peers *peers);

/*
 * Finds the peer that has @address or, failing that, the one that the stack routes it to. As in
 * the module, the active generation is asked first. If the route names no peer, *@peer is NULL,
 * and *@address becomes the one for which the module looks among the shared prefixes.
 */
int peers_find_address(struct kernel *kernel, const struct peers *peers,
		       struct prefix *address, const struct peer **peer);

#endif
