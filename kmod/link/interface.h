/* SPDX-License-Identifier: GPL-2.0-only */
/* An interface that some generation uses, and its state. It outlives its device. */
#ifndef FTR_LINK_INTERFACE_H
#define FTR_LINK_INTERFACE_H

#include "link/types.h"

/* Ticks between hellos to all nodes on an interface where no neighbour is missing. */
#define FTR_SEARCH_TICKS 10

/* These two need RTNL. A new interface has no device, and one that is freed must have none. */
struct ftr_interface *ftr_interface_new(struct ftr_instance *ftr, const char *name);
void ftr_interface_free(struct ftr_interface *interface);

/* Takes note of how the device and those below it want their packets. Needs RTNL. */
void ftr_interface_update_output(struct ftr_interface *interface);

/* Takes the device's current state, address and MTU, and tells the neighbours. Needs RTNL. */
void ftr_interface_refresh(struct ftr_interface *interface);

/*
 * For a packet path whose dev_queue_xmit() has failed. If the cause is a lost
 * link, and not congestion, the interface's ports go down. Call it with no lock.
 */
void ftr_interface_xmit_failed(struct ftr_interface *interface);

/* The rest need port_lock, and leave the ports to be updated by tasks. */

void ftr_interface_set_state(struct ftr_interface *interface, enum ftroute_state state);
void ftr_interface_check_carrier(struct ftr_interface *interface);
void ftr_interface_set_miswired(struct ftr_interface *interface, bool miswired);
void ftr_interface_update_ports(struct ftr_interface *interface);

static inline bool ftr_user_is_loaded(const struct ftr_instance *ftr,
				      const struct ftr_interface_user *user)
{
	return user->gen == ftr_slot(ftr, 0) || user->gen == ftr_slot(ftr, 1);
}

#endif
