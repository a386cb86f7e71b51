/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of the topology readers share. */
#ifndef SUPPORT_READING_H
#define SUPPORT_READING_H

#include "topology/read.h"

/* Most readings give only the first two fields. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

struct reading {
	const char *text;
	/*
	 * What graph_describe() gives. For a refusal: the line ("3"; "" for none), a
	 * '!', and a part of the message.
	 */
	const char *expected;
	const char *warning;	/* a part of the warnings, or NULL if there must be none */
	/* For a refusal: what is read after following the first flag that the message offers. */
	const char *advised;
	const char *name;	/* of the file; "t" if NULL */
	size_t len;		/* of @text, if it holds zeroes */
	struct read_options options;
};

/*
 * "a:eth0~b=1.5, b~c; d(1,2), e": the links, with their interfaces and any weight
 * but 1, then those nodes that have coordinates or no link.
 */
char *graph_describe(const struct graph *graph);

/* These print each mismatch on standard error. */
bool reads_as_expected(const struct reading *reading);
unsigned int count_misreadings(const struct reading *readings, size_t count);

#define EXPECT_READINGS(...) do {						\
	const struct reading readings[] = { __VA_ARGS__ };			\
										\
	EXPECT_EQ(0U, count_misreadings(readings, ARRAY_SIZE(readings)));	\
} while (0)

/* For fuzzers: aborts if @data reads as a graph that breaks a promise of graph.h. */
void fuzz_reading(const u8 *data, size_t len, const struct read_options *options);

#endif
