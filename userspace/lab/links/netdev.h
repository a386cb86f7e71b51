/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interfaces of a site. The kernel is the only record of what is down or
 * muted, so the lab agrees with whatever `ip link` has done.
 */
#ifndef LAB_LINKS_NETDEV_H
#define LAB_LINKS_NETDEV_H

#include "lab/layout/layout.h"
#include "node/netlink.h"

#define FIRST_VETH_INDEX 1000

struct netdev {
	bool present;
	bool up;
	bool carrier;
	bool parked;		/* it is down only because its node is; on "lo": the node is down */
	bool node_muted;	/* only on "lo" */
	char qdisc[16];		/* the kind of its root qdisc */
	u32 index;
	u32 mtu;
};

/* The kernel delays a carrier event by up to a second if both ends have the same index. */
static inline u32 netdev_index(const struct cable *cable, unsigned int end)
{
	return FIRST_VETH_INDEX + 2 * cable->serial + end;
}

/* Sends and frees @request, which concerns @interface. After a refusal errno is the kernel's. */
int netdev_request(struct site *site, const char *interface, struct nl_msg *request,
		   netlink_reply_fn reply, void *context);

/* A missing interface is no error here. */
int netdev_read(struct site *site, const char *interface, struct netdev *netdev);

/* The same, but the interface must exist. */
int netdev_need(struct site *site, const char *interface, struct netdev *netdev);

/* Creates the veth pair of @link, with both ends down. */
int netdev_create(const struct layout *layout, u32 link, u32 mtu);

/* Deletes both ends of the pair. A missing interface is no error. */
int netdev_delete(struct site *site, const char *interface);

/* Deletes every veth that a lab has made in the site. */
int netdev_delete_all(struct site *site);

int netdev_switch(struct site *site, const char *interface, bool up, bool parked);
int netdev_set_mtu(struct site *site, const char *interface, u32 mtu);

/* Records that the site's node is muted, or no longer is. It drops nothing by itself. */
int netdev_mark_muted(struct site *site, bool muted);

/* Adds a host address. It is no error if the interface has it already. */
int netdev_add_address(struct site *site, const char *interface, int family, const void *address);

/* Brings both ends up. An end whose node is down is marked to come up with the node. */
int link_raise(const struct layout *layout, u32 link);

#endif
