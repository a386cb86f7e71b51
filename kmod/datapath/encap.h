/* SPDX-License-Identifier: GPL-2.0-only */
/* Putting the outer header on and taking it off. Either may move the packet's data. */
#ifndef FTR_DATAPATH_ENCAP_H
#define FTR_DATAPATH_ENCAP_H

#include "compat/netdevice.h"
#include "node/generation.h"

/* Whether the packet, or each segment that it stands for, has at most @mtu bytes. */
static inline bool ftr_fits(const struct sk_buff *skb, unsigned int mtu)
{
	return skb->len <= mtu || (skb_is_gso(skb) && skb_gso_validate_network_len(skb, mtu));
}

/* The bytes that must be linear in a packet of this EtherType; 0 if it is not IP. */
static inline unsigned int ftr_inner_header_len(__be16 protocol)
{
	if (protocol == htons(ETH_P_IPV6))
		return FTR_IPV6_BYTES;
	return protocol == htons(ETH_P_IP) ? 20 : 0;
}

/*
 * Takes the packet from its socket, and has it claim the memory that it uses. While a socket owns
 * it, its truesize does not follow a head that grows, and that of a pure ACK is 2.
 */
static inline void ftr_orphan(struct sk_buff *skb)
{
	unsigned int used = SKB_TRUESIZE(skb_end_offset(skb)) + skb->data_len;

	skb_orphan(skb);
	skb->truesize = max(skb->truesize, used);
}

/*
 * Puts @route before an IP packet or, for FTR_TRACE, a struct ftr_trace.
 * Returns false, having dropped the packet, if it cannot.
 */
bool ftr_encapsulate(struct ftr_generation *gen, struct sk_buff *skb, const struct ftr_route *route,
		     enum ftr_kind kind);

/* Leaves the IP packet that was inside, as if ftr0 had received it. Likewise. */
bool ftr_decapsulate(struct ftr_instance *ftr, struct sk_buff *skb);

#endif
