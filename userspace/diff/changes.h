/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between the facts of two networks. */
#ifndef DIFF_CHANGES_H
#define DIFF_CHANGES_H

#include "diff/facts.h"

/* @old is NULL for a fact that was added, and @new for one that was removed. */
struct change {
	const struct fact *old;
	const struct fact *new;
};

/* Returns the changes in the order of the facts, into which they point. free() the array. */
struct change *changes_between(const struct facts *old, const struct facts *new, size_t *count);

#endif
