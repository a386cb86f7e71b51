/* SPDX-License-Identifier: GPL-2.0-only */
/* An interface that some generation uses. It goes by its name, and outlives its device. */
#ifndef FTR_LINK_INTERFACE_H
#define FTR_LINK_INTERFACE_H

#include "link/types.h"

/* Makes sure of every interface that @gen uses. Whatever it returns, prune afterwards. */
int ftr_interfaces_add(struct ftr_instance *ftr, const struct ftr_generation *gen,
		       struct netlink_ext_ack *extack);

/*
 * Puts @gen, which may be NULL, in @slot, with its ports up from the first
 * packet on. Its interfaces must have been added. Needs RTNL, not port_lock.
 */
void ftr_interfaces_install(struct ftr_instance *ftr, unsigned int slot,
			    struct ftr_generation *gen);

/* Lets go of those that no loaded generation uses; no other generation may still be read. */
void ftr_interfaces_prune(struct ftr_instance *ftr);

/* Looks again for the devices of those that have none. */
void ftr_interfaces_retry(struct ftr_instance *ftr);

/* A NETDEV_* event of its device. */
void ftr_interface_event(struct ftr_interface *interface, unsigned long event);

/* Says goodbye on all of them, and sleeps until the neighbours answer or the wait times out. */
void ftr_interfaces_leave(struct ftr_instance *ftr);

/* A neighbour has answered a goodbye. Needs port_lock. */
void ftr_goodbye_answered(struct ftr_interface *interface);

/* Needs port_lock, and updates the ports. */
void ftr_interface_check_carrier(struct ftr_interface *interface);

#endif
