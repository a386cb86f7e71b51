/* SPDX-License-Identifier: GPL-2.0-only */
/* What the receiver of a stream of numbered packets has seen. */
#ifndef LAB_TRAFFIC_ARRIVALS_H
#define LAB_TRAFFIC_ARRIVALS_H

#include "base/buffer.h"

/* Zero it to begin. Times are in microseconds, and must be above 0. */
struct arrivals {
	u32 received;		/* different packets */
	u32 duplicated;
	u32 reordered;		/* came after one with a higher number */
	u32 end;		/* the highest number, plus one */
	u64 last;		/* when the last new packet came */
	u64 longest_gap;
	struct buffer seen;	/* a bit for each number */
};

/* Returns false for a duplicate. */
bool arrivals_add(struct arrivals *arrivals, u32 number, u64 now);

/* Counts the silence up to @now as a gap. The first call, or packet, starts the clock. */
void arrivals_mark(struct arrivals *arrivals, u64 now);

void arrivals_free(struct arrivals *arrivals);

#endif
