/* SPDX-License-Identifier: GPL-2.0-only */
/* Refuses a tunnel whose own packets would be routed into the device, and so back into itself. */
#ifndef NODE_TUNNEL_LOOP_H
#define NODE_TUNNEL_LOOP_H

#include "node/placement.h"
#include "node/tunnel_device.h"

/* The tunnels among some interfaces. All zeroes is an empty list; free() its @all. */
struct tunnel_list {
	struct tunnel_device *all;
	u32 count;
	bool at_boot;	/* one whose underlay has no route yet is let pass, with a warning */
};

/* Adds the interface if it is a tunnel whose far end is known. */
int tunnel_list_add(struct kernel *kernel, struct tunnel_list *list, const char *name);

/*
 * Fails if a tunnel would loop once @plan is installed at @target. It changes nothing, and so
 * cannot see a loop that needs a policy rule for a table which has no route for the tunnel yet.
 */
int tunnel_loops_foresee(struct kernel *kernel, const struct tunnel_list *list,
			 const struct route_plan *plan, const struct route_target *target);

/* Fails if a tunnel loops now, by a route in @table or, if that is 0, in any. */
int tunnel_loops_find(struct kernel *kernel, const struct tunnel_list *list, u32 table);

#endif
