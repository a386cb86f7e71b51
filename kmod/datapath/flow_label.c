// SPDX-License-Identifier: GPL-2.0-only
/*
 * The packet's own hash will not do. A socket changes it when it times out, some devices leave the
 * ports out of it, and a forwarded fragment has another than the rest of its flow.
 */
#include <linux/in6.h>
#include <linux/jhash.h>
#include <net/flow_dissector.h>
#include <net/ip.h>
#include <net/ipv6.h>

#include "core/flow.h"
#include "datapath/flow_label.h"

/* @addresses are the source's and the destination's. With no key, a reboot moves no flow. */
static u32 hash_flow(const void *addresses, size_t len, u8 protocol, __be32 ports)
{
	return (jhash(addresses, len, jhash_2words(ntohl(ports), protocol, 0)) & FTR_MAX_FLOW) ?: 1;
}

/* Plain TCP and UDP do without the dissector, which costs ten times as much. 0 for the rest. */
static u32 label_of_plain(const struct sk_buff *skb)
{
	const __be32 *ports;
	unsigned int offset;
	const void *addresses;
	u8 protocol, len;
	__be32 copy;

	if (skb->protocol == htons(ETH_P_IPV6)) {
		addresses = &ipv6_hdr(skb)->addrs;
		len = sizeof(ipv6_hdr(skb)->addrs);
		protocol = ipv6_hdr(skb)->nexthdr;
		offset = sizeof(struct ipv6hdr);
	} else {
		addresses = &ip_hdr(skb)->addrs;
		len = sizeof(ip_hdr(skb)->addrs);
		protocol = ip_is_fragment(ip_hdr(skb)) ? IPPROTO_FRAGMENT : ip_hdr(skb)->protocol;
		offset = ip_hdrlen(skb);
	}
	if (protocol != IPPROTO_TCP && protocol != IPPROTO_UDP)
		return 0;
	ports = skb_header_pointer(skb, skb_network_offset(skb) + offset, sizeof(copy), &copy);
	return ports ? hash_flow(addresses, len, protocol, *ports) : 0;
}

/* A flow that has no ports keeps its IPv6 label, if it has one. */
static u32 label_of_keys(const struct flow_keys *keys)
{
	bool ipv6 = keys->control.addr_type == FLOW_DISSECTOR_KEY_IPV6_ADDRS;

	if (!keys->ports.ports && keys->tags.flow_label)
		return keys->tags.flow_label;
	return hash_flow(&keys->addrs, ipv6 ? sizeof(keys->addrs.v6addrs) :
			 sizeof(keys->addrs.v4addrs), keys->basic.ip_proto, keys->ports.ports);
}

/* The dissector finds a first fragment's transport header, but does not read it. */
static void add_ports(const struct sk_buff *skb, struct flow_keys *keys)
{
	int offset = proto_ports_offset(keys->basic.ip_proto);

	if (offset >= 0)
		skb_copy_bits(skb, keys->control.thoff + offset, &keys->ports.ports,
			      sizeof(keys->ports.ports));
}

/* Sets *@datagram to a hash of what a fragment shares with its siblings. False for no fragment. */
static bool find_datagram(const struct sk_buff *skb, u32 *datagram, bool *first)
{
	const struct frag_hdr *fragment;
	unsigned int offset = 0;
	struct frag_hdr copy;

	if (skb->protocol == htons(ETH_P_IP)) {
		const struct iphdr *ip = ip_hdr(skb);

		*datagram = jhash(&ip->addrs, sizeof(ip->addrs),
				  ip->protocol << 16 | ntohs(ip->id));
		*first = !(ip->frag_off & htons(IP_OFFSET));
		return ip_is_fragment(ip);
	}
	if (ipv6_find_hdr(skb, &offset, NEXTHDR_FRAGMENT, NULL, NULL) < 0)
		return false;
	fragment = skb_header_pointer(skb, offset, sizeof(copy), &copy);
	if (!fragment)
		return false;
	*datagram = jhash(&ipv6_hdr(skb)->addrs, sizeof(ipv6_hdr(skb)->addrs),
			  ntohl(fragment->identification));
	*first = !(fragment->frag_off & htons(IP6_OFFSET));
	return true;
}

/*
 * Only the first fragment has the ports, so it leaves its label for the others. An entry is one
 * word, which needs no lock: the label, and above it some bits of the datagram's hash. A fragment
 * that finds no entry keeps @label. It may then take another path, but it still arrives.
 */
static u32 label_of_fragment(struct ftr_instance *ftr, const struct sk_buff *skb, u32 label)
{
	u32 datagram, *entry, found;
	bool first;

	if (!find_datagram(skb, &datagram, &first))
		return label;
	entry = &ftr->fragment_labels[datagram % ARRAY_SIZE(ftr->fragment_labels)];
	if (first) {
		WRITE_ONCE(*entry, (datagram & ~FTR_MAX_FLOW) | label);
		return label;
	}
	found = READ_ONCE(*entry);
	return found && !((found ^ datagram) & ~FTR_MAX_FLOW) ? found & FTR_MAX_FLOW : label;
}

static noinline u32 label_of_any(struct ftr_instance *ftr, const struct sk_buff *skb)
{
	struct flow_keys keys;
	u32 label;

	skb_flow_dissect_flow_keys(skb, &keys, FLOW_DISSECTOR_F_PARSE_1ST_FRAG);
	if (unlikely(keys.control.flags & FLOW_DIS_FIRST_FRAG))
		add_ports(skb, &keys);
	label = label_of_keys(&keys);
	if (unlikely(keys.control.flags & FLOW_DIS_IS_FRAGMENT))
		return label_of_fragment(ftr, skb, label);
	return label;
}

u32 ftr_flow_label(struct ftr_instance *ftr, const struct sk_buff *skb)
{
	return label_of_plain(skb) ?: label_of_any(ftr, skb);
}
