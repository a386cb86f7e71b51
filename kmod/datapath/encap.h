/* SPDX-License-Identifier: GPL-2.0-only */
/* Adds and removes the outer header. Both operations may move the packet's data. */
#ifndef FTR_DATAPATH_ENCAP_H
#define FTR_DATAPATH_ENCAP_H

#include "compat/netdevice.h"
#include "node/generation.h"

/* Whether the packet, or each segment of a GSO packet, has at most @mtu bytes. */
static inline bool ftr_fits(const struct sk_buff *skb, unsigned int mtu)
{
	return skb->len <= mtu || (skb_is_gso(skb) && skb_gso_validate_network_len(skb, mtu));
}

/* The length of the fixed IP header for this EtherType, or 0 if it is not IP. */
static inline unsigned int ftr_inner_header_len(__be16 protocol)
{
	if (protocol == htons(ETH_P_IPV6))
		return FTR_IPV6_BYTES;
	return protocol == htons(ETH_P_IP) ? 20 : 0;
}

/*
 * Detaches the packet from its socket, and corrects its truesize. While a socket owns a packet,
 * its truesize is not updated when the head grows, and TCP sets that of a pure ACK to 2.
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

/*
 * Removes the outer header, and makes the inner packet look as if ftr0 had received it. Returns
 * false, having dropped the packet, if it cannot.
 */
bool ftr_decapsulate(struct ftr_instance *ftr, struct sk_buff *skb);

#endif
