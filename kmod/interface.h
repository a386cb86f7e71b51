/* SPDX-License-Identifier: GPL-2.0-only */
/* An interface that some generation uses. It goes by its name, and outlives its device. */
#ifndef FTR_INTERFACE_H
#define FTR_INTERFACE_H

#include "core/bounds.h"
#include "ftroute.h"
#include "instance.h"

#define FTR_MAC_BUCKETS 16

/* Under port_lock, unless it says otherwise. */
struct ftr_interface {
	struct ftr_instance *ftr;
	/*
	 * These two change under RTNL as well, and only while no packet path can
	 * reach the interface: it has no rx_handler and no port is up on it. So
	 * @dev needs no reference; its NETDEV_UNREGISTER takes it away.
	 */
	struct net_device *dev;
	bool ethernet;
	unsigned int headroom;		/* the packet paths read it with no lock */
	struct hlist_head by_mac[FTR_MAC_BUCKETS];	/* its neighbours; read under RCU */

	struct list_head list;		/* changes under RTNL as well; either lock may read */
	char name[IFNAMSIZ];		/* padded with zeroes */
	enum ftroute_state state;	/* up if it can send, whoever may listen */
	u32 session;			/* new each time that it comes up */
	u32 sequence;
	unsigned int neighbors;
	unsigned int heard;		/* how many of those are */
	unsigned int farewells;		/* answers due to its goodbye; awaited with no lock */

	/* The last node heard that has no port here. */
	u64 stranger_key;
	unsigned long stranger_until;
	u8 stranger_len;		/* 0 if there is none */
	char stranger[FTR_MAX_NAME];
	bool miswired;			/* no neighbour has been heard beside it */
};

struct ftr_interface *ftr_interface_find(struct ftr_instance *ftr, const char *name);

/* Makes sure of every interface that @gen uses. Whatever it returns, prune afterwards. */
int ftr_interfaces_add(struct ftr_instance *ftr, const struct ftr_generation *gen,
		       struct netlink_ext_ack *extack);

/* Lets go of those that no loaded generation uses; no other generation may still be read. */
void ftr_interfaces_prune(struct ftr_instance *ftr);

/* Looks again for the devices of those that have none. */
void ftr_interfaces_retry(struct ftr_instance *ftr);

/* A NETDEV_* event of its device. */
void ftr_interface_event(struct ftr_interface *interface, unsigned long event);

/* These two need port_lock, and update the ports. */
void ftr_interface_set_state(struct ftr_interface *interface, enum ftroute_state state);
void ftr_interface_check_carrier(struct ftr_interface *interface);

#endif
