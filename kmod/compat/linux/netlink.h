/* SPDX-License-Identifier: GPL-2.0-only */
/* Before Linux 6.2 a message cannot be formatted, so callers set a fixed one first. */
#ifndef FTR_COMPAT_LINUX_NETLINK_H
#define FTR_COMPAT_LINUX_NETLINK_H

#include_next <linux/netlink.h>

#ifndef NL_SET_ERR_MSG_FMT
#define NL_SET_ERR_MSG_FMT(extack, ...) do { } while (0)
#endif

#endif
