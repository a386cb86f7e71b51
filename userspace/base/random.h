/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded random numbers that are the same on every machine. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include "core/hash.h"

/* Any value is a seed. */
struct random {
	u64 state;
};

static inline u64 random_next(struct random *random)
{
	random->state += FTR_GOLDEN;
	return ftr_mix(random->state);
}

/* In [0, @bound), for a bound above zero and far below 2^64. */
static inline u64 random_below(struct random *random, u64 bound)
{
	return random_next(random) % bound;
}

#endif
