/* SPDX-License-Identifier: GPL-2.0-only */
/* The way that a live packet takes, and the time to each hop on it. */
#ifndef NODE_TRACEROUTE_H
#define NODE_TRACEROUTE_H

#include "node/traces.h"

/*
 * @target is a node's name or, if no node has that name, an address. Every hop gets a name. An
 * undelivered packet is no error. Call live_path_free() in any case.
 */
int kernel_traceroute(struct kernel *kernel, const char *target, u32 flow,
		      struct live_path *path);

/* The same for the @count flows from @first on, which each get one of the @paths. */
int kernel_trace_flows(struct kernel *kernel, const char *target, u32 first, u32 count,
		       struct live_path *paths);

/*
 * Times the hops of a delivered @path, by a further trace for each, which that hop sends back. A
 * hop stays untimed if that trace takes another way, or if a module is too old.
 */
void kernel_time_hops(struct kernel *kernel, u32 flow, struct live_path *path);

#endif
