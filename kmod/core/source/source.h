/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The source's decisions: which route a packet takes, and what is learned when
 * one comes back. One source serves one generation.
 *
 * The caller keeps the packets and the clock, and serialises all calls on one
 * source. No call sleeps, and no operation may call back into the source.
 * @now is in milliseconds and never goes back.
 */
#ifndef FTR_CORE_SOURCE_SOURCE_H
#define FTR_CORE_SOURCE_SOURCE_H

#include "core/directory.h"
#include "core/source/ops.h"
#include "core/table.h"

enum ftr_receipt {
	FTR_TAKEN,
	FTR_INVALID,
	FTR_NO_ROOM,		/* nothing was learned, so the packet would only come back again */
};

struct ftr_source;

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
 * What to do with a packet for @peer, new or come back. With FTR_ROUTE_FOUND,
 * *@route has been published and touched. A packet that has come back is sent
 * with one more attempt, and not at all after FTR_MAX_ATTEMPTS.
 */
enum ftr_route_status ftr_source_route(struct ftr_source *source, u32 peer, u64 now,
				       struct ftr_route **route);

/*
 * Learns from a packet that ftr_forward() found FTR_RETURNED, of the same @len.
 * Probes, reports and notices end here, and so does a trace that was ftr_accepted(). If
 * another trace, or data, is FTR_TAKEN, take the header off and ask ftr_source_route() about
 * *@peer or, if it has a tag, about the owner that ftr_owner_choose() gives.
 */
enum ftr_receipt ftr_source_receive(struct ftr_source *source, const struct ftr_header *header,
				    unsigned int len, u64 now, u32 *peer);

/* Call ftr_source_tick() every FTR_TICK_MS for as long as the source is busy. */
bool ftr_source_busy(const struct ftr_source *source);
void ftr_source_tick(struct ftr_source *source, u64 now);

/*
 * Keeps every route off the link whose label is @label. The bytes must have
 * passed ftr_avoid_check(), and must stay until the link is allowed again or the
 * source is destroyed. Returns false, and keeps nothing, if the link is avoided
 * already or FTR_MAX_AVOIDED links are.
 */
bool ftr_source_avoid(struct ftr_source *source, struct ftr_bytes label, u64 now);

/* Drops the route and the detour of @peer, so that its next packet starts afresh. */
void ftr_source_forget(struct ftr_source *source, u32 peer);

/* Fills @faults with the avoided links, then the learned ones; returns how many there are. */
unsigned int ftr_source_faults(const struct ftr_source *source, struct ftr_fault_info *faults,
			       unsigned int room);

#endif
