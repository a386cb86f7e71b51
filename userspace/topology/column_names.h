/* SPDX-License-Identifier: GPL-2.0-only */
/* What a word at the head of a table's column says that the column holds. */
#ifndef TOPOLOGY_COLUMN_NAMES_H
#define TOPOLOGY_COLUMN_NAMES_H

#include "core/env.h"

enum heading_kind {
	HEADING_UNKNOWN,
	HEADING_END,
	HEADING_INTERFACE,
	HEADING_WEIGHT,		/* weight, cost or metric */
	HEADING_MEASURE,	/* length, delay and the like */
	HEADING_SERIAL,		/* numbers the rows */
};

struct heading {
	enum heading_kind kind;
	int side;		/* of an end or interface: 0 from, 1 to */
	bool weak;		/* "node1" or "a", which may as well name a node */
};

/* Understands "Source", "dst_node", "FromNodeId", "Site A", "Cost (ms)" and their like. */
struct heading heading_of(const char *text);

#endif
