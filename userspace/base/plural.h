/* SPDX-License-Identifier: GPL-2.0-only */
/* plural() gives a noun's ending, as in printf("%u link%s", count, plural(count)). */
#ifndef BASE_PLURAL_H
#define BASE_PLURAL_H

#include "core/env.h"

static inline const char *plural(u64 count)
{
	return count == 1 ? "" : "s";
}

#endif
