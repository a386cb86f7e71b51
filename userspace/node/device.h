/* SPDX-License-Identifier: GPL-2.0-only */
/* The module's device as the rest of the stack sees it: its state, settings and addresses. */
#ifndef NODE_DEVICE_H
#define NODE_DEVICE_H

#include "node/kernel.h"
#include "node/route_plan.h"

#define DEVICE_NAME "ftr0"

/* Marks the routes and addresses that are ours. It is the option's type, and is unassigned. */
#define ROUTE_PROTOCOL 126

struct device {
	int index;		/* 0 if there is no such interface */
	bool up;
	bool ipv6;		/* is enabled */
};

/* Finds an interface by @name or, if that is NULL, by @index. A missing one is not an error. */
int device_find(struct kernel *kernel, const char *name, int index, struct device *device);
int device_set_up(struct kernel *kernel, const struct device *device);

/* @plan is from route_plan_merge(). Addresses that others have added stay. */
int device_add_addresses(struct kernel *kernel, const struct device *device,
			 const struct route_plan *plan);
int device_prune_addresses(struct kernel *kernel, const struct device *device,
			   const struct route_plan *plan);

/* Warns of each setting that would drop @plan's traffic. */
int device_check_settings(struct kernel *kernel, const struct device *device,
			  const struct route_plan *plan);

#endif
