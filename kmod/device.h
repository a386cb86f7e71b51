/* SPDX-License-Identifier: GPL-2.0-only */
/* ftr0, which holds the instance. */
#ifndef FTR_DEVICE_H
#define FTR_DEVICE_H

#include <net/rtnetlink.h>

#include "instance.h"

extern struct rtnl_link_ops ftr_link_ops;

/* Needs RTNL. Unregistering the device is the one way to end an instance. */
struct ftr_instance *ftr_device_create(struct net *net, struct netlink_ext_ack *extack);

/* Gives the device the MTU and headroom for the generation that it sends with. */
void ftr_device_fit(struct ftr_instance *ftr, const struct ftr_generation *gen);

#endif
