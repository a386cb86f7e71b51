/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes a routing table match a route plan, without touching other programs' routes. */
#ifndef NODE_ROUTE_SYNC_H
#define NODE_ROUTE_SYNC_H

#include "node/placement.h"

/* Lists the destinations of routes that are not ours; free() them. */
int routes_taken(struct kernel *kernel, const struct route_target *target,
		 struct prefix **prefixes, u32 *count);

/*
 * Adds and replaces our routes as the merged @plan calls for. A prefix that another program has
 * routed is left out, with a warning if @loud. For each other prefix, a request that adds its route
 * is appended to @requests, even if IPv6 is disabled and it cannot be sent now.
 */
int routes_install(struct kernel *kernel, const struct device *device,
		   const struct route_target *target, const struct route_plan *plan,
		   struct buffer *requests, bool loud);

/* Fails if the stack would refuse a gateway of @plan, which need not be merged. Changes nothing. */
int routes_try_gateways(struct kernel *kernel, const struct route_target *target,
			const struct route_plan *plan);

/* Removes those of our routes that @plan has no use for, or that are not at @target. */
int routes_prune(struct kernel *kernel, const struct route_target *target,
		 const struct route_plan *plan);

#endif
