/* SPDX-License-Identifier: GPL-2.0-only */
/* The limits of a source, and what it needs from whoever runs it: the module or the simulator. */
#ifndef FTR_CORE_SOURCE_OPS_H
#define FTR_CORE_SOURCE_OPS_H

#include "core/source/route.h"

#define FTR_AVOID_MAGIC		"FTRA"
#define FTR_AVOID_VERSION	1
#define FTR_MAX_AVOID_BYTES	(16U << 20)
#define FTR_MAX_AVOIDED		128		/* links */
#define FTR_MAX_FAULTS		128		/* dead links on the way to one destination */
#define FTR_MAX_LEARNED		8192		/* pairs of a dead link and a tree */
#define FTR_MAX_ATTEMPTS	1024		/* sendings of one packet */
#define FTR_MAX_LEARNED_BYTES	(16U << 20)	/* labels and the state of detours */
#define FTR_PLANS_AT_ONCE	256U		/* waiting destinations served in one call */
#define FTR_TICK_MS		20
#define FTR_HOLD_MS		2000		/* the source settles a question within this */

enum ftr_route_status {
	FTR_ROUTE_FOUND,
	FTR_ROUTE_PENDING,		/* keep the packet until release() names its peer */
	FTR_ROUTE_UNREACHABLE,	/* the faults cut the peer off */
	FTR_ROUTE_UNDECIDED,	/* no route was found, though there may be one */
	FTR_ROUTE_NO_MEMORY,
};

static inline bool ftr_is_refusal(enum ftr_route_status status)
{
	return status == FTR_ROUTE_UNREACHABLE || status == FTR_ROUTE_UNDECIDED;
}

struct ftr_fault_info {
	u32 link;
	u32 near;		/* the node that met it */
	u32 far;
	u8 cause;		/* enum ftr_cause, as last met */
	bool avoided;		/* given by ftr_source_avoid(), not learned */
	u64 since;
};

/* Each is given the context that ftr_source_init() was. */
struct ftr_source_ops {
	/* Memory, not zeroed, or NULL. */
	void *(*alloc)(void *context, size_t size);
	/* It may have been a published route: readers with no lock must be able to finish. */
	void (*free)(void *context, void *memory);
	/* Packets for @peer may take @route without asking; with NULL they must ask. */
	void (*publish)(void *context, u32 peer, struct ftr_route *route);
	/* Once this call into the source returns, ask again for what is held for @peer. */
	void (*release)(void *context, u32 peer);
	/*
	 * Queues a probe of @len bytes and returns them to be filled, or NULL. The
	 * caller hands it to ftr_forward() once this call into the source returns.
	 */
	void *(*spawn)(void *context, unsigned int len);
	/* A link became known as dead or changed its cause, or it was forgotten. */
	void (*fault)(void *context, const struct ftr_fault_info *fault, bool learned);
	/*
	 * Optional. Asked between two destinations; true ends the call early. The caller
	 * then calls ftr_source_tick() soon, which goes on with the rest.
	 */
	bool (*must_yield)(void *context);
};

#endif
