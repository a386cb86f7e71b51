/* SPDX-License-Identifier: GPL-2.0-only */
/* Packets that the stack routes into ftr0. */
#ifndef FTR_DATAPATH_XMIT_H
#define FTR_DATAPATH_XMIT_H

#include "node/generation.h"

netdev_tx_t ftr_xmit(struct sk_buff *skb, struct net_device *dev);

#endif
