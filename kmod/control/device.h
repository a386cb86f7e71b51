/* SPDX-License-Identifier: GPL-2.0-only */
/* The device ftr0. Its private data is the namespace's struct ftr_instance. */
#ifndef FTR_CONTROL_DEVICE_H
#define FTR_CONTROL_DEVICE_H

#include <net/rtnetlink.h>

#include "control/generations.h"

extern struct rtnl_link_ops ftr_link_ops;

/*
 * Loads a generation, and first creates ftr0 if the namespace has none. Needs
 * RTNL. Unregistering the device is the only way to end an instance.
 */
int ftr_device_load(struct net *net, struct ftr_load *load, struct netlink_ext_ack *extack);

#endif
