/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping the device's addresses and routes in step with the loaded generations. */
#ifndef NODE_FOLLOW_H
#define NODE_FOLLOW_H

#include "node/fib.h"
#include "node/state.h"

/* Makes them those of the active and the staged generation. Warnings need @loud. */
int follow_generations(struct kernel *kernel, bool loud);

/* Adds what staging @fib beside the active generation of @state would, and removes nothing. */
int follow_ahead(struct kernel *kernel, const struct node_state *state, const struct fib *fib);

#endif
