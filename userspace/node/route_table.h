/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads and writes the kernel's routing tables. */
#ifndef NODE_ROUTE_TABLE_H
#define NODE_ROUTE_TABLE_H

#include "node/placement.h"

struct route {
	struct prefix prefix;
	u8 gateway[16];
	u8 source[16];
	u32 table;
	u32 metric;
	bool unicast;
	bool into_device;
	bool ours;
};

/* Others' routes in the target's table, and ours in any. */
struct route_table {
	struct route *routes;	/* in the order of prefix_compare() */
	u32 count;
	struct route_target target;
};

/* What the target's table has for one prefix. */
struct route_match {
	const struct route *ours;	/* with the target's metric, or NULL */
	const struct route *other;	/* the best of the others', or NULL */
	bool yields;			/* ours is to be left out */
};

/* free() the table's routes in any case. */
int route_table_read(struct kernel *kernel, const struct route_target *target,
		     struct route_table *table);

struct route_match route_table_find(const struct route_table *table, const struct prefix *prefix);

/* Whether @route is ours, in the target's table and with its metric. */
bool route_is_placed(const struct route_table *table, const struct route *route);

/* An RTM_NEWROUTE or RTM_DELROUTE request for a route of ours into the device with @index. */
struct nl_msg *route_request(int index, int type, int flags, const struct route *route);

#endif
