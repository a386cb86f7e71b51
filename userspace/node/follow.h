/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping the device's addresses and routes in step with the loaded generations. */
#ifndef NODE_FOLLOW_H
#define NODE_FOLLOW_H

#include "node/route_plan.h"
#include "node/state.h"

/* The placement that is in force, which is all zeroes if nothing is loaded. */
int follow_placement(struct kernel *kernel, const struct node_state *state,
		     struct placement *placement);

/* Merges the route plans of the active and staged generations. Call route_plan_free() always. */
int follow_plan(struct kernel *kernel, const struct node_state *state, struct route_plan *merged);

/*
 * Installs the routes of the active and staged generations, and removes the tunnels that no
 * generation uses. @was is the placement that was in force before, or NULL if that is unchanged.
 * It warns only if @loud.
 */
int follow_generations(struct kernel *kernel, const struct placement *was, bool loud);

/*
 * Adds what staging @plan beside the active generation of @state would, and removes nothing. If
 * @in_place, @plan is to replace the active generation's own, and comes first.
 */
int follow_ahead(struct kernel *kernel, const struct node_state *state,
		 const struct route_plan *plan, bool in_place);

#endif
