/* SPDX-License-Identifier: GPL-2.0-only */
/* "Did you mean": the candidate nearest to a word that was not found. */
#ifndef BASE_SUGGEST_H
#define BASE_SUGGEST_H

#include "core/bounds.h"
#include "core/env.h"

/* Set @word and leave the rest zero. */
struct suggestion {
	const char *word;
	size_t distance;
	char hint[FTR_MAX_NAME + 32];	/* "; did you mean 'x'?", or empty */
};

void suggest(struct suggestion *suggestion, const char *candidate);

#endif
