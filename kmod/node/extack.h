/* SPDX-License-Identifier: GPL-2.0-only */
/* Refusals that tell the user their cause. */
#ifndef FTR_NODE_EXTACK_H
#define FTR_NODE_EXTACK_H

#include <linux/netlink.h>

/* Returns @err. @message is static. */
static inline int ftr_refuse(struct netlink_ext_ack *extack, int err, const char *message)
{
	if (extack)
		extack->_msg = message;
	return err;
}

static inline int ftr_no_memory(struct netlink_ext_ack *extack)
{
	return ftr_refuse(extack, -ENOMEM, "the kernel is out of memory");
}

static inline int ftr_nothing_loaded(struct netlink_ext_ack *extack)
{
	return ftr_refuse(extack, -ENODEV, "nothing is loaded in this network namespace");
}

#endif
