/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds what keeps the stack's own traffic from the device, whatever the state of the ports. */
#ifndef NODE_ROUTE_CHECK_H
#define NODE_ROUTE_CHECK_H

#include "node/state.h"

/* Returns an array of sentences, which is empty if all is well or no node is loaded. */
json_t *route_check(struct kernel *kernel, const struct node_state *state);

#endif
