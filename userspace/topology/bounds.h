/* SPDX-License-Identifier: GPL-2.0-only */
/* The limits on a topology file, beside those on the graph in core/bounds.h. */
#ifndef TOPOLOGY_BOUNDS_H
#define TOPOLOGY_BOUNDS_H

#include "core/bounds.h"

#define READ_MAX_BYTES		(1U << 30)	/* of a file, and of it unpacked */
#define READ_MAX_NESTING	64U		/* lists, elements or subgraphs in each other */
#define READ_MAX_COLUMNS	1024U		/* of a table; also attributes in DOT and GraphML */
#define READ_MAX_ARCS		(2 * FTR_MAX_LINKS)	/* before they pair off */
#define READ_MAX_PREFIXES	4096U		/* behind one node */
#define READ_MAX_ANCHORS	4096U		/* in YAML */
#define READ_MIN_WEIGHT		1e-100
#define READ_MAX_WEIGHT		1e100

/* How many items YAML's aliases, DOT's {a b} -- {c d} or shared segments may add to a file. */
#define READ_MAX_EXPANSION	(1U << 20)

#endif
