/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends events to the netlink family's multicast group. */
#ifndef FTR_GENL_NOTIFY_H
#define FTR_GENL_NOTIFY_H

#include "node/events.h"

extern const struct ftr_listener ftr_genl_listener;

#endif
