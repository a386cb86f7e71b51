/* SPDX-License-Identifier: GPL-2.0-only */
/* Bringing the main routing table into line with a fib, without touching others' routes. */
#ifndef NODE_ROUTES_H
#define NODE_ROUTES_H

#include "node/device.h"

/* The destinations of the routes that others have made; free() them. @index is the device's. */
int routes_taken(struct kernel *kernel, int index, struct prefix **prefixes, u32 *count);

/*
 * Adds and replaces our routes as @fib, from fib_merge(), calls for. A prefix that
 * another has routed is left out, with a warning if @loud.
 */
int routes_install(struct kernel *kernel, const struct device *device, const struct fib *fib,
		   bool loud);

/* Fails if the stack would refuse a gateway of @fib, which need not be merged. Changes nothing. */
int routes_try_gateways(struct kernel *kernel, const struct device *device, const struct fib *fib);

/* Removes those of our routes that @fib has no use for. */
int routes_prune(struct kernel *kernel, const struct device *device, const struct fib *fib);

#endif
