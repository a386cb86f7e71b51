/* SPDX-License-Identifier: GPL-2.0-only */
/* This finds the candidate closest to an unknown word, for a "did you mean" hint. */
#ifndef BASE_SUGGEST_H
#define BASE_SUGGEST_H

#include "core/bounds.h"
#include "core/env.h"

/* Set @word and zero the rest, then call suggest() with each candidate. */
struct suggestion {
	const char *word;
	size_t distance;
	/* This is "; did you mean 'x'?", or empty if no candidate is close enough. */
	char hint[FTR_MAX_NAME + 32];
};

void suggest(struct suggestion *suggestion, const char *candidate);

#endif
