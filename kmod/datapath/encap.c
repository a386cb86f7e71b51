// SPDX-License-Identifier: GPL-2.0-only
#include <net/dsfield.h>
#include <net/inet_ecn.h>
#include <net/ip_tunnels.h>
#include <net/ipv6.h>

#include "core/tag.h"
#include "core/source/twin.h"
#include "datapath/encap.h"
#include "datapath/flow_label.h"
#include "node/counters.h"
#include "node/packet.h"

#define IPV6_VERSION_BITS htonl(6U << 28)

/*
 * The traffic class is the inner one (RFC 6040). In version 1, the flow label is the inner one or,
 * failing that, any hash of the inner flow (RFC 6438): it only lets receivers choose a queue.
 */
static __be32 outer_flow(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int version)
{
	__be32 flow;

	if (skb->protocol == htons(ETH_P_IPV6))
		flow = ip6_flowinfo(ipv6_hdr(skb));
	else
		flow = htonl(ipv4_get_dsfield(ip_hdr(skb)) << IPV6_TCLASS_SHIFT);
	if (version > 1)
		flow = (flow & ~IPV6_FLOWLABEL_MASK) | htonl(ftr_flow_label(ftr, skb));
	else if (!(flow & IPV6_FLOWLABEL_MASK))
		flow |= htonl(hash_32(skb_get_hash(skb), 20));
	return IPV6_VERSION_BITS | flow;
}

static bool push_header(struct ftr_instance *ftr, struct sk_buff *skb,
			const struct ftr_route *route, u8 payload_type, __be32 flow)
{
	struct ftr_header *header;

	/* The length field overflows only if the stack has ignored the device's limit on GSO. */
	if (unlikely(skb->len + route->len > FTR_IPV6_BYTES + U16_MAX)) {
		ftr_drop(ftr, skb, FTR_C_DROP_TOO_BIG);
		return false;
	}
	if (unlikely(skb_cow_head(skb, route->len + ETH_HLEN) ||
		     iptunnel_handle_offloads(skb, SKB_GSO_IPXIP6))) {
		ftr_drop(ftr, skb, FTR_C_DROP_NO_MEMORY);
		return false;
	}
	skb_set_inner_ipproto(skb, payload_type);
	skb_scrub_packet(skb, false);
	memcpy(__skb_push(skb, route->len), route->header, route->len);
	skb_reset_network_header(skb);
	skb->protocol = htons(ETH_P_IPV6);

	header = ftr_header_of(skb);
	header->flow = flow;
	header->payload_type = payload_type;
	ftr_set_len(header, skb->len);
	return true;
}

bool ftr_encapsulate(struct ftr_instance *ftr, struct sk_buff *skb, const struct ftr_route *route)
{
	u8 payload_type = skb->protocol == htons(ETH_P_IPV6) ? IPPROTO_IPV6 : IPPROTO_IPIP;

	return push_header(ftr, skb, route, payload_type,
			   outer_flow(ftr, skb, ftr_route_header(route)->version));
}

bool ftr_encapsulate_fragment(struct ftr_instance *ftr, struct sk_buff *skb,
			      const struct ftr_route *route, __be32 flow)
{
	return push_header(ftr, skb, route, NEXTHDR_FRAGMENT, flow);
}

bool ftr_encapsulate_trace(struct ftr_instance *ftr, struct sk_buff *skb,
			   const struct ftr_route *route, __be32 flow)
{
	if (!push_header(ftr, skb, route, FTR_CONTROL_PAYLOAD, IPV6_VERSION_BITS | flow))
		return false;
	ftr_header_of(skb)->kind = FTR_TRACE;
	return true;
}

/* Opens a gap of @added bytes after the header, for an extension. */
static bool make_room(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int added)
{
	unsigned int len = ftr_header_len(ftr_header_of(skb));
	enum ftr_counter cause = FTR_NO_DROP;

	/* The node has gone back to a version 1 file while this packet was under way. */
	if (ftr_header_of(skb)->version == 1)
		cause = FTR_C_DROP_NO_GENERATION;
	else if (len + added > FTR_MAX_HEADER || skb->len + added > FTR_IPV6_BYTES + U16_MAX)
		cause = FTR_C_DROP_TOO_BIG;
	else if (skb_cow_head(skb, added + ETH_HLEN))
		cause = FTR_C_DROP_NO_MEMORY;
	if (cause) {
		ftr_drop(ftr, skb, cause);
		return false;
	}
	__skb_push(skb, added);
	memmove(skb->data, skb->data + added, len);
	skb_reset_network_header(skb);
	return true;
}

bool ftr_add_twin_id(struct ftr_instance *ftr, struct sk_buff *skb, struct ftr_twin_id id)
{
	if (!make_room(ftr, skb, sizeof(struct ftr_twin)))
		return false;
	ftr_twin_put_id(ftr_header_of(skb), id);
	return true;
}

bool __ftr_tag(struct ftr_instance *ftr, struct sk_buff *skb, struct ftr_tagging tagging)
{
	if (!make_room(ftr, skb, sizeof(struct ftr_tag)))
		return false;
	ftr_add_tag(ftr_header_of(skb), tagging.number, tagging.last);
	ftr_set_len(ftr_header_of(skb), skb->len);
	return true;
}

/* Copies a congestion mark from the outer header to the inner one (RFC 6040). */
static enum ftr_counter inherit_ecn(struct sk_buff *skb, u8 outer)
{
	u8 inner;

	if (skb_ensure_writable(skb, ftr_inner_header_len(skb->protocol)))
		return FTR_C_DROP_NO_MEMORY;
	inner = skb->protocol == htons(ETH_P_IPV6) ? ipv6_get_dsfield(ipv6_hdr(skb)) :
						     ipv4_get_dsfield(ip_hdr(skb));
	return INET_ECN_decapsulate(skb, outer, inner) > 1 ? FTR_C_DROP_CONGESTED : FTR_NO_DROP;
}

static __be16 inner_protocol(const struct ftr_header *header)
{
	if (header->payload_type == IPPROTO_IPV6)
		return htons(ETH_P_IPV6);
	return header->payload_type == IPPROTO_IPIP ? htons(ETH_P_IP) : 0;
}

static enum ftr_counter strip(struct ftr_instance *ftr, struct sk_buff *skb)
{
	const struct ftr_header *header = ftr_header_of(skb);
	u8 outer = ipv6_get_dsfield((const struct ipv6hdr *)header);
	unsigned int len = ftr_header_len(header);
	__be16 protocol = inner_protocol(header);

	/* A GSO packet that is not marked as encapsulated has offsets into the outer header. */
	if (unlikely(!protocol || (skb_is_gso(skb) && !skb->encapsulation)))
		return FTR_C_DROP_MALFORMED;
	if (unlikely(skb->len < len + ftr_inner_header_len(protocol)))
		return FTR_C_DROP_TRUNCATED;
	if (unlikely(!pskb_may_pull(skb, len + ftr_inner_header_len(protocol)) ||
		     iptunnel_pull_offloads(skb)))
		return FTR_C_DROP_NO_MEMORY;
	skb_pull_rcsum(skb, len);
	skb_reset_network_header(skb);
	skb_reset_mac_header(skb);
	skb_reset_mac_len(skb);
	skb->protocol = protocol;
	__skb_tunnel_rx(skb, ftr->dev, dev_net(ftr->dev));
	/* Only CE and ECT(1) can change the inner header, and both have this bit set. */
	return unlikely(outer & INET_ECN_ECT_1) ? inherit_ecn(skb, outer) : FTR_NO_DROP;
}

bool ftr_decapsulate(struct ftr_instance *ftr, struct sk_buff *skb)
{
	enum ftr_counter cause = strip(ftr, skb);

	if (unlikely(cause))
		ftr_drop(ftr, skb, cause);
	return !cause;
}
