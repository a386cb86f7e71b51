/* SPDX-License-Identifier: GPL-2.0-only */
/* Adds and removes the outer header. Both operations may move the packet's data. */
#ifndef FTR_DATAPATH_ENCAP_H
#define FTR_DATAPATH_ENCAP_H

#include <net/gso.h>
#include <net/ipv6.h>

#include "datapath/batch.h"

/*
 * The payload type of control packets (RFC 3692). With "no next header", conntrack on a bridge
 * classes a packet as invalid, and common firewall rules then drop it.
 */
#define FTR_CONTROL_PAYLOAD 253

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
 * Prepares a packet for a queue. It must not pin a route, a conntrack entry or a socket there, nor
 * point to a port's device, which may go away. It must not use up its socket's send buffer
 * either, which would block traffic to other peers.
 */
static inline void ftr_detach(const struct ftr_instance *ftr, struct sk_buff *skb)
{
	skb_scrub_packet(skb, false);
	ftr_orphan(skb);
	skb->dev = ftr->dev;
}

static inline bool ftr_is_fragment(const struct ftr_header *header)
{
	return header->payload_type == NEXTHDR_FRAGMENT;
}

/*
 * These put the header of @route before an IP packet, a fragment and a struct ftr_trace. The
 * result may exceed the MTU. They return false, having dropped the packet, if they cannot.
 */
bool ftr_encapsulate(struct ftr_instance *ftr, struct sk_buff *skb, const struct ftr_route *route);
bool ftr_encapsulate_fragment(struct ftr_instance *ftr, struct sk_buff *skb,
			      const struct ftr_route *route, __be32 flow);
bool ftr_encapsulate_trace(struct ftr_instance *ftr, struct sk_buff *skb,
			   const struct ftr_route *route, __be32 flow);

/* These add to a header that one of those has just put on, in this order. They fail as those do. */
bool ftr_add_twin_id(struct ftr_instance *ftr, struct sk_buff *skb, struct ftr_twin_id id);
bool __ftr_tag(struct ftr_instance *ftr, struct sk_buff *skb, struct ftr_tagging tagging);

static inline bool ftr_tag(struct ftr_instance *ftr, struct sk_buff *skb,
			   struct ftr_tagging tagging)
{
	return !tagging.shared || __ftr_tag(ftr, skb, tagging);
}

/*
 * Removes the outer header, and makes the inner packet look as if ftr0 had received it. Returns
 * false, having dropped the packet, if it cannot.
 */
bool ftr_decapsulate(struct ftr_instance *ftr, struct sk_buff *skb);

#endif
