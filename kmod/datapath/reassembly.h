/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Joins fragments at their destination. The stack's reassembly cannot be used: it would pass the
 * result to its own protocol handlers, and it is absent if the machine runs without IPv6.
 */
#ifndef FTR_DATAPATH_REASSEMBLY_H
#define FTR_DATAPATH_REASSEMBLY_H

#include "node/instance.h"

int ftr_reassembly_init(struct ftr_instance *ftr);

/* Frees the waiting fragments and the state. No packet may arrive any more. */
void ftr_reassembly_free(struct ftr_instance *ftr);

/*
 * Takes a fragment whose outer header is valid. Returns true if it completes its packet: @skb is
 * then that packet, with an outer header. Otherwise @skb has been kept or dropped.
 */
bool ftr_reassemble(struct ftr_instance *ftr, struct sk_buff *skb);

#endif
