/* SPDX-License-Identifier: GPL-2.0-only */
/* The compiler's flags and their defaults. */
#ifndef COMPILE_OPTIONS_H
#define COMPILE_OPTIONS_H

#include "compile/protect.h"
#include "netfile/net.h"

#define COMPILE_MAX_K		32
#define COMPILE_MAX_SPARES	16

struct compile_options {
	u32 k;
	u32 f;
	u32 mtu;
	u32 spares;
	u32 threads;
	u32 version;
	u64 seed;
	enum direct_trees direct;
	bool forced_sketches;
	bool repairs;
	bool multipath;
	struct protection protection;
};

/* -k, -f and the like. A command that compiles offers these and read_flags. */
extern const struct flag compile_flags[];
extern const char *const direct_names[];
extern const char *const multipath_names[];

/* The defaults for a graph of this size; @k is 0 for its default. */
struct compile_options compile_defaults(u32 nodes, u32 k);

/* The defaults for @graph, changed as the flags in @args say. With NULL it only checks them. */
int compile_take_options(const struct args *args, const struct graph *graph,
			 struct compile_options *options);

#endif
