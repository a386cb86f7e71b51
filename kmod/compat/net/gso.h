/* SPDX-License-Identifier: GPL-2.0-only */
/* Split from linux/skbuff.h in Linux 6.4. */
#ifndef FTR_COMPAT_NET_GSO_H
#define FTR_COMPAT_NET_GSO_H

#if __has_include_next(<net/gso.h>)
#include_next <net/gso.h>
#else
#include <linux/netdevice.h>
#endif

#endif
