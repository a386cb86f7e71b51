/* SPDX-License-Identifier: GPL-2.0-only */
/* A difference between kernels that no shadow header can hide. */
#ifndef FTR_COMPAT_NETDEVICE_H
#define FTR_COMPAT_NETDEVICE_H

#include <linux/netdevice.h>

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
