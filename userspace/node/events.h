/* SPDX-License-Identifier: GPL-2.0-only */
/* Changes of ports, faults and generations, as they happen. */
#ifndef NODE_EVENTS_H
#define NODE_EVENTS_H

#include "node/state.h"

/* At most one is set, and lasts for the call. With none, events came too fast and were lost. */
struct news {
	const struct port_state *port;
	const struct fault_state *fault;
	const struct generation_state *generation;
};

typedef int news_fn(const struct news *event, void *context);

/*
 * Calls @take for each event until that returns a status. Nothing need be loaded yet.
 * The caller must still be in the namespace of @kernel.
 */
int kernel_monitor(struct kernel *kernel, news_fn *take, void *context);

#endif
