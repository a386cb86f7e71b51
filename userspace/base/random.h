/* SPDX-License-Identifier: GPL-2.0-only */
/* This generator gives the same sequence for a seed on every machine. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include "core/hash.h"

/* Set the state to any value to seed the generator. */
struct random {
	u64 state;
};

static inline u64 random_next(struct random *random)
{
	random->state += FTR_GOLDEN;
	return ftr_mix(random->state);
}

/*
 * Returns a number below @bound, which must not be 0. The modulo bias is negligible if @bound is
 * far below 2^64.
 */
static inline u64 random_below(struct random *random, u64 bound)
{
	return random_next(random) % bound;
}

#endif
