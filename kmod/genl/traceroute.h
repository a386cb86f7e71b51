/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends a trace packet, and answers the netlink request when the packet comes back. */
#ifndef FTR_GENL_TRACEROUTE_H
#define FTR_GENL_TRACEROUTE_H

#include "node/generation.h"

/* Answers whoever waits for the struct ftr_trace in @payload, which is not to be trusted. */
void ftr_traceroute_finish(const struct ftr_generation *gen, const void *payload, unsigned int len,
			   enum ftroute_outcome outcome);

#endif
