/* SPDX-License-Identifier: GPL-2.0-only */
/* The way that a live packet takes. */
#ifndef NODE_TRACEROUTE_H
#define NODE_TRACEROUTE_H

#include "node/kernel.h"

struct live_hop {
	u32 node;
	char *name;
	bool turned;		/* it met a dead link here, and went back */
	bool repaired;		/* it met one here, and was sent round it */
};

struct live_path {
	bool delivered;
	bool truncated;		/* the packet had no room for its later hops */
	const char *reason;	/* if it was not delivered: unreachable, undecided or lost */
	struct live_hop *hops;	/* from this node on, the way back included */
	u32 hop_count;
};

/* An undelivered packet is no error. Call live_path_free() in any case. */
int kernel_traceroute(struct kernel *kernel, const char *node, struct live_path *path);
void live_path_free(struct live_path *path);

#endif
