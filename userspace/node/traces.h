/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends traces, many at a time, and collects their answers. */
#ifndef NODE_TRACES_H
#define NODE_TRACES_H

#include "graph/graph.h"
#include "node/kernel.h"

struct trace_request {
	/* The first of these that is given says where to go. */
	const char *name;
	struct prefix address;	/* in a shared prefix */
	u64 fingerprint;
	u32 node;
	u32 flow;		/* the flow label, or 0 */
	u8 limit;		/* the trace comes back after this many hops; 0 for no limit */
};

struct live_hop {
	u32 node;
	char *name;		/* NULL if the module cannot name it */
	bool turned;		/* it met a dead link here, and went back */
	bool repaired;		/* it met one here, and was sent round it */
	bool timed;
	u32 rtt_us;
};

struct live_path {
	bool delivered;
	bool truncated;		/* the packet had no room for its later hops */
	const char *reason;	/* if it was not delivered: unreachable, undecided or lost */
	struct live_hop *hops;	/* from this node on, the way back included */
	u32 hop_count;		/* 0 if it was lost */
	bool timed;		/* an old module does not give @rtt_us */
	u32 rtt_us;
	bool says_other;	/* the destination gave @other_generation */
	u32 other_generation;	/* the low half of its other fingerprint, or 0 */
};

/*
 * Fills in a path for each request. A trace that gets no answer is sent again, and one that is
 * not delivered is no error. Call live_path_free() on each path in any case.
 */
int kernel_traces(struct kernel *kernel, const struct trace_request *requests,
		  struct live_path *paths, u32 count);
void live_path_free(struct live_path *path);

/* Says why a path was not delivered, in words that can follow a colon. */
const char *live_path_failure(const struct live_path *path);

#endif
