// SPDX-License-Identifier: GPL-2.0-only
/* netlab, Kathará, GNS3, SNDlib and REPETITA. The first byte picks the format. */
#include "support/reading.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	static const char *const formats[] = { "netlab", "kathara", "gns3", "sndlib", "repetita" };

	if (len)
		fuzz_reading(data + 1, len - 1, &(struct read_options){
			.format = formats[(u8)(*data - '0') % ARRAY_SIZE(formats)] });
	return 0;
}
