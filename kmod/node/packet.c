// SPDX-License-Identifier: GPL-2.0-only
#include "node/counters.h"
#include "node/packet.h"

struct sk_buff *ftr_packet_new(const struct ftr_instance *ftr, unsigned int headroom,
			       unsigned int len)
{
	struct sk_buff *skb = alloc_skb(headroom + len, GFP_ATOMIC | __GFP_NOWARN);

	if (!skb) {
		ftr_count(ftr, FTR_C_DROP_NO_MEMORY);
		return NULL;
	}
	skb_reserve(skb, headroom);
	skb_put(skb, len);
	skb_reset_network_header(skb);
	skb_set_transport_header(skb, FTR_IPV6_BYTES);
	skb->protocol = htons(ETH_P_IPV6);
	skb->dev = ftr->dev;
	return skb;
}
