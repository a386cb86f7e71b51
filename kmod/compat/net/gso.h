/* SPDX-License-Identifier: GPL-2.0-only */
/* Split from linux/skbuff.h in Linux 6.5, together with this macro. */
#ifndef FTR_COMPAT_NET_GSO_H
#define FTR_COMPAT_NET_GSO_H

#include <linux/netdevice.h>

#ifndef SKB_GSO_CB_OFFSET
#include_next <net/gso.h>
#endif

#endif
