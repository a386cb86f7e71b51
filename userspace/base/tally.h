/* SPDX-License-Identifier: GPL-2.0-only */
/* A tally tracks the mean and the maximum of a series of values. */
#ifndef BASE_TALLY_H
#define BASE_TALLY_H

#include "core/env.h"

struct tally {
	u64 count;
	u64 sum;
	u64 max;
};

static inline void tally_merge(struct tally *tally, const struct tally *more)
{
	tally->count += more->count;
	tally->sum += more->sum;
	tally->max = max_t(u64, tally->max, more->max);
}

static inline void tally_add(struct tally *tally, u64 value)
{
	tally_merge(tally, &(struct tally){ .count = 1, .sum = value, .max = value });
}

static inline double tally_mean(const struct tally *tally)
{
	return tally->count ? (double)tally->sum / (double)tally->count : 0;
}

#endif
