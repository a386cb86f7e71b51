// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>

#include "support/reading.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	/* One short line can ask for millions of nodes, which only slows the search. */
	for (size_t at = 0, digits = 0; at < len; at++) {
		digits = isdigit(data[at]) ? digits + 1 : 0;
		if (digits > 3)
			return 0;
	}
	fuzz_reading(data, len, &(struct read_options){ .format = "dimacs" });
	return 0;
}
