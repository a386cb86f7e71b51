/* SPDX-License-Identifier: GPL-2.0-only */
/* The module's device as the rest of the stack sees it: its state, settings and addresses. */
#ifndef NODE_DEVICE_H
#define NODE_DEVICE_H

#include "node/kernel.h"
#include "node/netlink.h"
#include "node/route_plan.h"

#define DEVICE_NAME "ftr0"

/* Marks the routes and addresses that are ours. It is the option's type, and is unassigned. */
#define ROUTE_PROTOCOL 126

struct device {
	int index;		/* 0 if there is no such interface */
	int master;		/* the index of its VRF, bridge or the like, or 0 */
	char name[IF_NAMESIZE];
	u32 mtu;
	u32 vrf_table;		/* 0 unless it is a VRF */
	bool up;
	bool ipv6;		/* is enabled */
};

/* Finds an interface by @name or, if that is NULL, by @index. A missing one is not an error. */
int device_find(struct kernel *kernel, const char *name, int index, struct device *device);
int device_set_up(struct kernel *kernel, const struct device *device);

/* Moves the device into the VRF with the index @master, or with 0 out of any. */
int device_set_master(struct kernel *kernel, const struct device *device, int master);

static inline bool device_carries(const struct device *device, const struct prefix *prefix)
{
	return prefix->family == AF_INET || device->ipv6;
}

/* Lists all addresses of the device; free() them. */
int device_addresses(struct kernel *kernel, const struct device *device, struct prefix **list,
		     u32 *count);

/*
 * @plan is from route_plan_merge(). Addresses that others have added stay. The request for each
 * address is appended to @requests, even if IPv6 is disabled and it cannot be sent now.
 */
int device_add_addresses(struct kernel *kernel, const struct device *device,
			 const struct route_plan *plan, struct buffer *requests);
int device_prune_addresses(struct kernel *kernel, const struct device *device,
			   const struct route_plan *plan);

/* Appends @request to @requests, and frees it. */
void device_record(struct buffer *requests, struct nl_msg *request);

/* Warns of each setting that would drop @plan's traffic. */
int device_check_settings(struct kernel *kernel, const struct device *device,
			  const struct route_plan *plan);

#endif
