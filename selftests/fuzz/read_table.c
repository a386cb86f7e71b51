// SPDX-License-Identifier: GPL-2.0-only
/* Edge lists and CSV. The first byte picks the flags. */
#include "support/reading.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	static const struct read_options choices[] = {
		{ .format = "edges" },
		{ .format = "csv" },
		{ .format = "caida" },
		{ .format = "edges", .weight = "none", .separator = "tab" },
		{ .format = "edges", .weight = "km", .decimal = "comma" },
		{ .format = "edges", .weight = "4", .columns = "3,1" },
		{ .format = "csv", .columns = "a,b", .skip_lines = "1" },
	};

	if (len)
		fuzz_reading(data + 1, len - 1, &choices[*data % ARRAY_SIZE(choices)]);
	return 0;
}
