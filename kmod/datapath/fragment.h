/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Packets that are too big for their port (RFC 2473, section 7).
 *
 * A fragment is a data packet like any other, with a copy of the whole outer header. Its payload
 * starts with an IPv6 fragment header. So a transit node need not know of fragments, and each
 * fragment can be turned and sent again by itself. Only the destination reassembles them.
 */
#ifndef FTR_DATAPATH_FRAGMENT_H
#define FTR_DATAPATH_FRAGMENT_H

#include "node/generation.h"

/*
 * Consumes a packet that has an outer header and exceeds @mtu, and adds what is to be sent in
 * its place to @out. That is nothing if the sender gets an ICMP error instead.
 */
void ftr_fit_to_mtu(struct ftr_generation *gen, struct sk_buff *skb, unsigned int mtu,
		    struct sk_buff_head *out);

#endif
