/* SPDX-License-Identifier: GPL-2.0-only */
/* Discards the later copy of each twin, by a window of sequence numbers for each stream. */
#ifndef FTR_DATAPATH_DEDUP_H
#define FTR_DATAPATH_DEDUP_H

#include "node/instance.h"

/* Returns whether a twin that has arrived is to be delivered. If not, it is consumed. */
bool ftr_dedup_admit(struct ftr_instance *ftr, struct sk_buff *skb);

/* For a namespace that no longer has a node. */
void ftr_dedup_free(struct net *net);

#endif
