/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The choice among the owners of a shared prefix. Flows go to the present owners of the highest
 * preference, and among those to the nearest. An owner is absent once the source has found no
 * route to it, or it has declined a packet. Inquiries, which are tagged probes, find out when it
 * is back. The node itself is never chosen.
 *
 * The rules of source.h apply to all calls but ftr_owner_cached(). A prefix is given by a number
 * below the directory's count.
 */
#ifndef FTR_CORE_SOURCE_OWNERS_H
#define FTR_CORE_SOURCE_OWNERS_H

#include "core/directory.h"
#include "core/source/ops.h"

struct ftr_source;

enum ftr_presence {
	FTR_OWNER_PRESENT,
	FTR_OWNER_UNREACHABLE,
	FTR_OWNER_WITHDRAWN,
};

struct ftr_pick {
	u32 peer;
	bool last;	/* no other owner is present */
};

/* Chooses for a @flow label with no lock. Returns false if ftr_owner_choose() must be asked. */
bool ftr_owner_cached(struct ftr_source *source, u32 number, u32 flow, struct ftr_pick *choice);

/*
 * Returns false if no owner is left. If ftr_source_route() then refuses the peer, tell
 * ftr_owner_refused() and choose again. That ends after two refusals for each owner at most.
 */
bool ftr_owner_choose(struct ftr_source *source, u32 number, u32 flow, u64 now,
		      struct ftr_pick *choice);
void ftr_owner_refused(struct ftr_source *source, u32 number, u32 peer);

struct ftr_owner_info {
	enum ftr_presence presence;
	bool chosen;	/* it gets flows */
};

/* Describes entry @index of the directory's owners. Ask about a prefix's owners in order. */
void ftr_owner_describe(struct ftr_source *source, u32 index, u64 now, struct ftr_owner_info *info);

/* The rest is for the other files of this folder. */

size_t ftr_owners_size(const struct ftr_directory *directory);
void ftr_owners_init(struct ftr_source *source, void *memory);

/* The length of the route to @peer has changed or, with @refused, there is no route. */
void ftr_owners_changed(struct ftr_source *source, u32 peer, bool refused);

/* Learns from tagged data, a trace or an inquiry that has come back from its way to @peer. */
void ftr_owners_returned(struct ftr_source *source, u32 peer, const struct ftr_header *header);

/* @route_to is ftr_source_route(). */
typedef enum ftr_route_status ftr_route_fn(struct ftr_source *source, u32 peer, u64 now,
					   struct ftr_route **route);
void ftr_owners_tick(struct ftr_source *source, ftr_route_fn *route_to);

#endif
