/* SPDX-License-Identifier: GPL-2.0-only */
/* What the link layer needs to know about each kind of network device. */
#ifndef FTR_LINK_NETDEV_H
#define FTR_LINK_NETDEV_H

#include <linux/netdevice.h>

/*
 * These need RTNL, and return NULL or a sentence of at most 62 characters, which
 * leaves room in an extack for the name of the interface.
 */

/* Returns why a device of this kind and configuration cannot be a port. */
const char *ftr_netdev_unsuitable(struct net_device *dev);

/* Returns who has the device's receive handler, if another driver does. */
const char *ftr_netdev_taken(struct net_device *dev);

/*
 * Returns whether the device's frames may enter GRE over IPv4. Needs RTNL.
 *
 * If a packet is already marked as encapsulated, ip_tunnel_xmit() inherits the
 * TTL and ECN from its innermost header, but reads that as IPv6. The TTL of an
 * inner IPv4 packet then becomes 0. Such a device must get its packets already
 * segmented and checksummed, and without the mark.
 */
bool ftr_netdev_is_gre(struct net_device *dev);

/*
 * Like netif_carrier_ok(), but also knows of losses that the carrier will show
 * only later. A full queue is never such a loss. Needs no lock.
 */
bool ftr_netdev_has_link(struct net_device *dev);

#endif
