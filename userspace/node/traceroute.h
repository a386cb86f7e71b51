/* SPDX-License-Identifier: GPL-2.0-only */
/* The way that a live packet takes, and the time to each hop on it. */
#ifndef NODE_TRACEROUTE_H
#define NODE_TRACEROUTE_H

#include "node/traces.h"

/*
 * @target is a node's name or, if no node has that name, an address. Every hop gets a name. An
 * undelivered packet is no error. Call live_path_free() in any case.
 */
int kernel_traceroute(struct kernel *kernel, const char *target, struct live_path *path);

/*
 * Times the hops of a delivered @path, by a further trace for each, which that hop sends back. A
 * hop stays untimed if that trace takes another way, or if a module is too old.
 */
void kernel_time_hops(struct kernel *kernel, struct live_path *path);

#endif
