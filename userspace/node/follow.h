/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping the device's addresses and routes in step with the loaded generations. */
#ifndef NODE_FOLLOW_H
#define NODE_FOLLOW_H

#include "node/route_plan.h"
#include "node/state.h"

/* Merges the route plans of the active and staged generations. Call route_plan_free() always. */
int follow_plan(struct kernel *kernel, const struct node_state *state, struct route_plan *merged);

/* Installs the route plans of the active and staged generations. It warns only if @loud. */
int follow_generations(struct kernel *kernel, bool loud);

/* Adds what staging @plan beside the active generation of @state would, and removes nothing. */
int follow_ahead(struct kernel *kernel, const struct node_state *state,
		 const struct route_plan *plan);

#endif
