/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads and writes the kernel's main routing table. */
#ifndef NODE_ROUTE_TABLE_H
#define NODE_ROUTE_TABLE_H

#include "node/device.h"

/* This is above the usual metrics, so that a route that somebody adds later wins over ours. */
#define ROUTE_METRIC 4096

struct route {
	struct prefix prefix;
	u8 gateway[16];
	u8 source[16];
	u32 metric;
	bool ours;
};

struct route_table {
	struct route *routes;	/* in the order of prefix_compare() */
	u32 count;
	int index;		/* of the device */
};

/* @index is the device's. free() the table's routes in any case. */
int route_table_read(struct kernel *kernel, int index, struct route_table *table);

/* Our route to @prefix, and the best of the others'. Either may be NULL. */
void route_table_find(const struct route_table *table, const struct prefix *prefix,
		      const struct route **ours, const struct route **other);

/* An RTM_NEWROUTE or RTM_DELROUTE request for a route of ours into the device with @index. */
struct nl_msg *route_request(int index, int type, int flags, const struct route *route);

#endif
