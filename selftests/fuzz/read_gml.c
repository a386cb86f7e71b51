// SPDX-License-Identifier: GPL-2.0-only
#include "support/reading.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	fuzz_reading(data, len, &(struct read_options){ .format = "gml" });
	return 0;
}
