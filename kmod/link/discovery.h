/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out which nodes are on an interface, from the hellos that arrive there. */
#ifndef FTR_LINK_DISCOVERY_H
#define FTR_LINK_DISCOVERY_H

#include "link/types.h"

/* Consumes a linear packet whose kind is FTR_HELLO. */
void ftr_discovery_receive(struct ftr_interface *interface, struct sk_buff *skb);

#endif
