/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The source's decisions: which route a packet takes, and what is learned when
 * one comes back. One source serves one generation.
 *
 * The caller keeps the packets and the clock, and serialises all calls on one
 * source. No call sleeps, and no operation may call back into the source.
 * @now is in milliseconds and never goes back.
 */
#ifndef FTR_CORE_SOURCE_H
#define FTR_CORE_SOURCE_H

#include "directory.h"
#include "header.h"
#include "table.h"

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

/*
 * A header to put before a packet. The sender sets its length, payload type,
 * traffic class and flow label, and the kind and attempts where they are not
 * FTR_DATA and 0. Only @used changes while the route is published.
 */
struct ftr_route {
	bool used;
	u16 len;
	u8 header[] __aligned(8);
};

/* Call for each packet, with no lock: a detour that nothing uses is forgotten. */
static inline void ftr_route_touch(struct ftr_route *route)
{
	if (unlikely(!READ_ONCE(route->used)))
		WRITE_ONCE(route->used, true);
}

enum ftr_fate {
	FTR_FATE_SEND,
	FTR_FATE_HOLD,		/* keep the packet until release() names its peer */
	FTR_FATE_UNREACHABLE,	/* the faults cut the peer off */
	FTR_FATE_UNDECIDED,	/* no route was found, though there may be one */
	FTR_FATE_NO_MEMORY,
};

enum ftr_receipt {
	FTR_TAKEN,
	FTR_SENSELESS,
	FTR_NO_ROOM,		/* nothing was learned, so the packet would only come back again */
};

struct ftr_fault_info {
	u32 link;
	u32 near;		/* the node that met it */
	u32 far;
	bool avoided;		/* given by ftr_source_avoid(), not learned */
	u64 since;
};

struct ftr_source;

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
	/* A link became known as dead, or was forgotten. */
	void (*fault)(void *context, const struct ftr_fault_info *fault, bool learned);
};

/*
 * @memory is ftr_source_size() bytes, and becomes the source. The table
 * and the directory have the same fingerprint and outlive it.
 */
size_t ftr_source_size(const struct ftr_table *table, const struct ftr_directory *directory);
struct ftr_source *ftr_source_init(void *memory, const struct ftr_table *table,
				   const struct ftr_directory *directory,
				   const struct ftr_source_ops *ops, void *context);

/* Frees all that the source allocated. It calls no operation but free(). */
void ftr_source_destroy(struct ftr_source *source);

/*
 * What to do with a packet for @peer, new or come back. With FTR_FATE_SEND,
 * *@route has been published and touched. A packet that has come back is sent
 * with one more attempt, and not at all after FTR_MAX_ATTEMPTS.
 */
enum ftr_fate ftr_source_route(struct ftr_source *source, u32 peer, u64 now,
			       struct ftr_route **route);

/*
 * Learns from a packet that ftr_forward() found FTR_HOME, of the same @len.
 * Probes and reports end here, and so does a trace that has FTR_ARRIVED. If
 * another trace, or data, is FTR_TAKEN, take the header off and ask
 * ftr_source_route() about *@peer.
 */
enum ftr_receipt ftr_source_receive(struct ftr_source *source, const struct ftr_header *header,
				    unsigned int len, u64 now, u32 *peer);

/* Call ftr_source_tick() every FTR_TICK_MS for as long as the source is busy. */
bool ftr_source_busy(const struct ftr_source *source);
void ftr_source_tick(struct ftr_source *source, u64 now);

/*
 * Forbidden-set routing (section 5.1): no route uses the link whose label is
 * @label. ftr_avoid_check() needs no lock, and returns NULL or what is wrong.
 * The bytes must have passed it, and stay until the link is allowed again or
 * the source is destroyed. Avoiding returns false, and keeps nothing, if the
 * link is avoided already or FTR_MAX_AVOIDED are.
 */
const char *ftr_avoid_check(struct ftr_bytes label, const struct ftr_table *table, u32 *link);
bool ftr_source_avoid(struct ftr_source *source, struct ftr_bytes label, u64 now);
void ftr_source_allow(struct ftr_source *source, u32 link);

/* The link and the ends that a checked @label names. */
struct ftr_fault_info ftr_avoid_info(struct ftr_bytes label, const struct ftr_table *table);

/* Fills @faults with the avoided links, then the learned ones; returns how many there are. */
unsigned int ftr_source_faults(const struct ftr_source *source, struct ftr_fault_info *faults,
			       unsigned int room);

#endif
