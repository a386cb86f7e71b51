/* SPDX-License-Identifier: GPL-2.0-only */
/* The ending of a counted noun: printf("%u link%s", count, plural(count)). */
#ifndef BASE_PLURAL_H
#define BASE_PLURAL_H

#include "core/env.h"

static inline const char *plural(u64 count)
{
	return count == 1 ? "" : "s";
}

#endif
