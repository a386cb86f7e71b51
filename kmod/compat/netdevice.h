/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between Linux 6.1 and 6.12. */
#ifndef FTR_COMPAT_NETDEVICE_H
#define FTR_COMPAT_NETDEVICE_H

#include <linux/netdevice.h>
#include <linux/skbuff.h>

/* Split from linux/skbuff.h in 6.5, with this macro. */
#ifndef SKB_GSO_CB_OFFSET
#include <net/gso.h>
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
