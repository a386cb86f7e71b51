/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads back the route plan that `load` stored with a generation. */
#ifndef NODE_NOTES_H
#define NODE_NOTES_H

#include "node/kernel.h"
#include "node/route_plan.h"

/* Call route_plan_free() in any case. */
int kernel_route_plan(struct kernel *kernel, u64 fingerprint, struct route_plan *plan);

/*
 * The name of a node that is not in the directory, from the NET file that was loaded. If
 * that has gone, "#" and its number. free() it.
 */
char *kernel_node_name(struct kernel *kernel, u64 fingerprint, u32 node);

#endif
