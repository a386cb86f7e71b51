/* SPDX-License-Identifier: GPL-2.0-only */
/* The outer flow label of an inner packet. From version 2 on, it picks the packet's path. */
#ifndef FTR_DATAPATH_FLOW_LABEL_H
#define FTR_DATAPATH_FLOW_LABEL_H

#include "node/instance.h"

/*
 * A label from 1 to FTR_MAX_FLOW, which is the same for all packets of a flow, its fragments
 * included. The packet's IP header is at its network header, and is linear.
 */
u32 ftr_flow_label(struct ftr_instance *ftr, const struct sk_buff *skb);

#endif
