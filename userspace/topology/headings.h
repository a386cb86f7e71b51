/* SPDX-License-Identifier: GPL-2.0-only */
/* What the words of a header say about a table's columns. */
#ifndef TOPOLOGY_HEADINGS_H
#define TOPOLOGY_HEADINGS_H

#include "topology/row.h"

#define NO_COLUMN U32_MAX

enum heading_kind {
	HEADING_UNKNOWN,
	HEADING_SERIAL,		/* numbers the rows */
	HEADING_END,
	HEADING_INTERFACE,
	HEADING_DETAIL,		/* says something else about one end */
	/* The rest are numbers that describe the link. */
	HEADING_NOT_COST,	/* MTU, VLAN and the like */
	HEADING_RATE,
	HEADING_MEASURE,	/* length, delay and the like */
	HEADING_WEIGHT,		/* weight, cost or metric */
};

struct columns {
	u32 end[2];
	u32 interface[2];
	u32 weight;
	bool weak;	/* the ends have headings such as "node1" or "a", which may be nodes */
};

static const struct columns no_columns = {
	.end = { NO_COLUMN, NO_COLUMN }, .interface = { NO_COLUMN, NO_COLUMN }, .weight = NO_COLUMN,
};

/* Understands "Source", "dst_node", "FromNodeId", "Site A", "Cost (ms)" and the like. */
enum heading_kind heading_kind(const char *text);

/* Finds the ends and interfaces. An end that the headings leave in doubt is NO_COLUMN. */
struct columns columns_of(const struct row *header);

/* The first column, from @column on, that holds neither an end nor an interface. */
u32 spare_column(const struct columns *columns, u32 column);

#endif
