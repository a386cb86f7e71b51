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
		{ .format = "edges", .columns = "1,3,2,4", .delay = "lag:us" },
		{ .format = "csv", .ends = "interfaces", .reference_bandwidth = "1gbit" },
	};

	if (len)
		fuzz_reading(data + 1, len - 1, &choices[*data % ARRAY_SIZE(choices)]);
	return 0;
}
