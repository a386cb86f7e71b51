/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps each interface attached to the device that has its name. All of this needs RTNL. */
#ifndef FTR_LINK_ATTACH_H
#define FTR_LINK_ATTACH_H

#include "link/types.h"

#define FTR_NAMED_TWICE "the interface is already in use under another of its names"

/* Returns the interface that is attached to @dev, or NULL. */
struct ftr_interface *ftr_attached_interface(const struct ftr_instance *ftr,
					     const struct net_device *dev);

/*
 * Attaches the interface if it has no device and one has its name. If that
 * device is unusable, the reason is returned. This takes the device's instance
 * lock, which a notifier may already hold, so notifiers must not call it.
 */
const char *ftr_interface_attach(struct ftr_interface *interface);

void ftr_interface_detach(struct ftr_interface *interface);

/* Detaches the interfaces whose devices no longer fit, and then attaches what it can. */
void ftr_interfaces_recheck(struct ftr_instance *ftr);

/* Handles a NETDEV_* event of the interface's device. */
void ftr_interface_event(struct ftr_interface *interface, unsigned long event);

#endif
