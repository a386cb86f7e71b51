/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends a trace packet, and answers the netlink request when the packet comes back. */
#ifndef FTR_GENL_TRACEROUTE_H
#define FTR_GENL_TRACEROUTE_H

#include <net/genetlink.h>

#include "node/generation.h"

/* Any user may ask for a trace, at any rate, so this takes no RTNL. */
int ftr_traceroute_doit(struct sk_buff *skb, struct genl_info *info);

/* Answers whoever waits for the struct ftr_trace in @payload, which is not to be trusted. */
void ftr_traceroute_finish(const struct ftr_generation *gen, const void *payload, unsigned int len,
			   enum ftroute_outcome outcome);

#endif
