// SPDX-License-Identifier: GPL-2.0-only
#include "support/reading.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);
const char *__lsan_default_suppressions(void);

/* Exported by cgraph. */
int aaglex_destroy(void);

/* cgraph leaks parts of a graph that it could not parse. */
const char *__lsan_default_suppressions(void)
{
	return "leak:libcgraph\nleak:libcdt\n";
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	fuzz_reading(data, len, &(struct read_options){ .format = "dot" });
	/* The lexer would begin the next input inside a string that this one left open. */
	aaglex_destroy();
	return 0;
}
