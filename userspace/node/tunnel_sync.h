/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes the tunnels of a generation, and removes those that no generation uses any more. */
#ifndef NODE_TUNNEL_SYNC_H
#define NODE_TUNNEL_SYNC_H

#include "node/state.h"
#include "node/tunnel_plan.h"

/*
 * Makes or mends each tunnel of @plan, and disturbs none that is as it should be. It refuses a
 * tunnel whose name a generation of @state uses for another. If @private_key is NULL, it is read
 * from the plan's file once it is needed. After a failure, tunnels_prune() undoes the work.
 */
int tunnels_make(struct kernel *kernel, const struct node_state *state,
		 const struct tunnel_plan *plan, const u8 *private_key);

/* Removes those of our tunnels that are in no generation of @state. */
int tunnels_prune(struct kernel *kernel, const struct node_state *state);

#endif
