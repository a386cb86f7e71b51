/* SPDX-License-Identifier: GPL-2.0-only */
/* From a topology file, in any format, to a graph. */
#ifndef TOPOLOGY_READ_H
#define TOPOLOGY_READ_H

#include <stdio.h>

#include "base/command.h"
#include "graph/graph.h"

/* What read_flags say. All zeroes is the default for each. */
struct read_options {
	const char *format;
	const char *weight;
	const char *encoding;
	const char *separator;
	const char *decimal;
	const char *columns;
	const char *ends;
	const char *skip_lines;
	const char *reference_bandwidth;
	const char *coordinates;
	const char *addresses;
	const char *pool6;
	const char *pool4;
	/*
	 * The attributes or columns of the links' delay, rate and loss: NAME, NAME:UNIT,
	 * "none", or NULL for the usual names. A delay may also be "distance", on the map.
	 */
	const char *delay;
	const char *rate;
	const char *loss;
	const struct graph *previous;
	FILE *report;	/* gets a line that says what was understood, if it is not NULL */
};

/* The flags that say how to read a topology and how to address its nodes. */
extern const struct flag read_flags[];

/*
 * Reads @path (a file, a folder, or "-") as read_flags in @args say. The graph
 * comes back indexed and with every node's addresses. Nodes that @previous, if
 * not NULL, has under the same name keep the addresses that they have there,
 * unless they are given others. On failure the graph is empty. On success a line
 * on standard error says how the file was understood.
 */
int read_topology(const struct args *args, const char *path, const struct graph *previous,
		  struct graph *graph);

/*
 * The two steps of read_topology(). If the command has --delay, --rate or --loss,
 * a value that does not begin with a number is taken as an attribute's name.
 */
struct read_options read_options_of(const struct args *args);
int read_path(const char *path, const struct read_options *options, struct graph *graph);

/* The same for a file's bytes, which messages call @name. @options may be NULL. */
int read_memory(const char *name, const void *data, size_t len,
		const struct read_options *options, struct graph *graph);

#endif
