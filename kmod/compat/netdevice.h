/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between Linux 6.1 and 6.12. */
#ifndef FTR_COMPAT_NETDEVICE_H
#define FTR_COMPAT_NETDEVICE_H

#include <linux/netdevice.h>
#include <linux/skbuff.h>

#if __has_include(<net/gso.h>)
#include <net/gso.h>
#endif
#if __has_include(<net/netdev_lock.h>)
#include <net/netdev_lock.h>
#endif

/* The device takes no lock to send, and stays in its namespace. Until 6.12 these were features. */
static inline void ftr_set_lockless_and_local(struct net_device *dev)
{
#ifdef NETIF_F_LLTX
	dev->features |= NETIF_F_LLTX | NETIF_F_NETNS_LOCAL;
#else
	dev->lltx = true;
	dev->netns_immutable = true;
#endif
}

#endif
