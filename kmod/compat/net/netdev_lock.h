/* SPDX-License-Identifier: GPL-2.0-only */
/* Split from linux/netdevice.h in Linux 6.15, together with this macro. */
#ifndef FTR_COMPAT_NET_NETDEV_LOCK_H
#define FTR_COMPAT_NET_NETDEV_LOCK_H

#include <linux/netdevice.h>

#ifndef netdev_lockdep_set_classes
#include_next <net/netdev_lock.h>
#endif

#endif
