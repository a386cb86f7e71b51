/* SPDX-License-Identifier: GPL-2.0-only */
/* Split from linux/netdevice.h in Linux 6.15. */
#ifndef FTR_COMPAT_NET_NETDEV_LOCK_H
#define FTR_COMPAT_NET_NETDEV_LOCK_H

#if __has_include_next(<net/netdev_lock.h>)
#include_next <net/netdev_lock.h>
#else
#include <linux/netdevice.h>
#endif

#endif
