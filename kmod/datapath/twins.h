/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends protected packets as twins; see core/source/twin.h. */
#ifndef FTR_DATAPATH_TWINS_H
#define FTR_DATAPATH_TWINS_H

#include <net/dsfield.h>

#include "core/source/twin.h"
#include "datapath/batch.h"

/* Whether an IP packet for @peer is to go as twins. */
static inline bool ftr_wants_twins(const struct ftr_generation *gen, u32 peer,
				   const struct sk_buff *skb)
{
	return unlikely(gen->sequences) &&
	       ftr_is_protected(gen->table, &gen->directory->peers[peer],
				skb->protocol == htons(ETH_P_IPV6) ?
				ipv6_get_dsfield(ipv6_hdr(skb)) : ipv4_get_dsfield(ip_hdr(skb)));
}

/* Sends both copies of the packet, or of each of its segments. */
void ftr_twins_send(struct ftr_generation *gen, u32 peer, struct ftr_tagging tagging,
		    struct sk_buff *skb);

#endif
