/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One search for a route (section 5.2). It tries the best direct tree, and then the destination's
 * home trees by rising scale. It stays in a tree until the faults met there separate the two
 * ends. The spare trees come last, in case the top tree gives no answer.
 */
#ifndef FTR_CORE_SOURCE_CLIMB_H
#define FTR_CORE_SOURCE_CLIMB_H

#include "core/source/faults.h"

enum ftr_next_step {
	FTR_PLAN_AGAIN,
	FTR_WANT_LABEL,
	FTR_STILL_WAITING,
	FTR_GIVE_UP,		/* too many faults, or no memory */
};

/* Makes a route, at the climb's stage or a later one. The status is never FTR_ROUTE_PENDING. */
enum ftr_route_status ftr_climb_plan(struct ftr_source *source, u32 peer, struct ftr_climb *climb,
				     struct ftr_route **route);

/* Takes in the turn of @header, which went by the climb's last route. */
enum ftr_next_step ftr_climb_learn(struct ftr_source *source, u32 peer, struct ftr_climb *climb,
				   const struct ftr_header *header);

/* Moves on to the next spare tree. Returns false if there is none. */
bool ftr_climb_next_spare(const struct ftr_source *source, u32 peer, struct ftr_climb *climb);

/* Makes @to a climb for data that goes on from @from. Returns false for want of memory. */
bool ftr_climb_copy(struct ftr_source *source, struct ftr_climb *to, const struct ftr_climb *from);
void ftr_climb_reset(struct ftr_source *source, struct ftr_climb *climb);

#endif
