/* SPDX-License-Identifier: GPL-2.0-only */
/* A NET that lives in memory. */
#ifndef SUPPORT_COMPILED_H
#define SUPPORT_COMPILED_H

#include "compile/compile.h"

/* All zeroes is none. */
struct compiled {
	char *bytes;
	struct net *net;
};

int compile_in_memory(struct compiled *compiled, const struct graph *graph,
		      const struct compile_options *options);
void compiled_free(struct compiled *compiled);

#endif
