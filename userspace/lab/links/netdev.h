/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interfaces of a site. The kernel is the only record of what is down or
 * muted, so the lab agrees with whatever `ip link` has done.
 */
#ifndef LAB_LINKS_NETDEV_H
#define LAB_LINKS_NETDEV_H

#include "lab/layout/layout.h"

#define FIRST_VETH_INDEX 1000

struct netdev {
	bool present;
	bool up;
	bool carrier;
	bool muted;		/* what it sends is dropped */
	bool parked;		/* it is down only because its node is; on "lo": the node is down */
	u32 index;
	u32 mtu;
};

/* The kernel delays a carrier event by up to a second if both ends have the same index. */
static inline u32 netdev_index(const struct cable *cable, unsigned int end)
{
	return FIRST_VETH_INDEX + 2 * cable->serial + end;
}

/* A missing interface is no error here. */
int netdev_read(struct site *site, const char *interface, struct netdev *netdev);

/* Creates the veth pair of @link, with both ends down. */
int netdev_create(const struct layout *layout, u32 link, u32 mtu);

/* Deletes both ends of the pair. A missing interface is no error. */
int netdev_delete(struct site *site, const char *interface);

/* Deletes every veth that a lab has made in the site. */
int netdev_delete_all(struct site *site);

int netdev_switch(struct site *site, const char *interface, bool up, bool parked);
int netdev_set_mtu(struct site *site, const char *interface, u32 mtu);
int netdev_mute(struct site *site, const char *interface, bool mute);

/* Brings both ends up. An end whose node is down is marked to come up with the node. */
int link_raise(const struct layout *layout, u32 link);

#endif
