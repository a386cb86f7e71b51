/* SPDX-License-Identifier: GPL-2.0-only */
/* From a graph to a NET file. */
#ifndef COMPILE_COMPILE_H
#define COMPILE_COMPILE_H

#include <stdio.h>

#include "base/command.h"
#include "net/net.h"

#define COMPILE_MAX_K		32
#define COMPILE_MAX_SPARES	16

struct compile_options {
	u32 k;
	u32 f;
	u32 mtu;
	u32 spares;
	u32 threads;
	u64 seed;
	enum direct_trees direct;
	bool forced_sketches;
};

/* -k, -f and the like. A command that compiles offers these and read_flags. */
extern const struct flag compile_flags[];
extern const char *const direct_names[];

/* The defaults for a graph of this size; @k is 0 for its default. */
struct compile_options compile_defaults(u32 nodes, u32 k);

/* Writes the NET file of @graph, which is indexed, to @file. The caller checks the stream. */
int compile_graph(const struct graph *graph, const struct compile_options *options, FILE *file);

/*
 * Reads @topology and writes @path atomically, as the flags in @args say.
 * @previous, if not NULL, is the NET that this one follows: its nodes keep their
 * addresses.
 */
int compile_file(const struct args *args, const char *topology, const char *path,
		 struct net *previous);

#endif
