/* SPDX-License-Identifier: GPL-2.0-only */
/* Changes of ports, faults and generations, as they happen. */
#ifndef NODE_EVENTS_H
#define NODE_EVENTS_H

#include "node/state.h"

/*
 * At most one member is set, and it is valid only during the callback. If none
 * is set, events came too fast and some were lost.
 */
struct node_event {
	const struct port_state *port;
	const struct fault_state *fault;
	const struct generation_state *generation;
};

typedef int node_event_fn(const struct node_event *event, void *context);

/*
 * Calls @take for each event until that returns a status. Nothing need be loaded yet.
 * The caller must still be in the namespace of @kernel.
 */
int kernel_monitor(struct kernel *kernel, node_event_fn *take, void *context);

#endif
