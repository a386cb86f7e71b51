/* SPDX-License-Identifier: GPL-2.0-only */
/* From a graph to a NET file. */
#ifndef COMPILE_COMPILE_H
#define COMPILE_COMPILE_H

#include <stdio.h>

#include "compile/options.h"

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
