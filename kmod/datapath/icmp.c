// SPDX-License-Identifier: GPL-2.0-only
#include <linux/icmpv6.h>
#include <net/dst_metadata.h>
#include <net/icmp.h>
#include <net/ip6_route.h>
#include <net/route.h>

#include "datapath/icmp.h"

/* icmp_send() needs a route on the packet. One that was held or turned has lost its route. */
static bool attach_route(struct net *net, struct sk_buff *skb)
{
	struct flowi4 flow = { .daddr = ip_hdr(skb)->daddr };
	struct rtable *route;

	if (skb_valid_dst(skb) && skb_dst(skb)->ops->family == AF_INET)
		return true;
	route = ip_route_output_key(net, &flow);
	if (IS_ERR(route)) {
		/* A transit node may have a route to the sender but none to the destination. */
		flow = (struct flowi4){ .daddr = ip_hdr(skb)->saddr };
		route = ip_route_output_key(net, &flow);
	}
	if (IS_ERR(route))
		return false;
	skb_dst_drop(skb);
	skb_dst_set(skb, &route->dst);
	return true;
}

/* Sends "too big" if @mtu is not 0, and "unreachable" otherwise. */
static void tell_sender(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int mtu)
{
	skb->dev = ftr->dev;
	skb->pkt_type = PACKET_HOST;
	memset(skb->cb, 0, sizeof(skb->cb));
	if (skb->protocol == htons(ETH_P_IPV6)) {
		/* Booted with ipv6.disable=1, a node still carries IPv6 but cannot answer. */
		if (ipv6_mod_enabled())
			icmpv6_ndo_send(skb, mtu ? ICMPV6_PKT_TOOBIG : ICMPV6_DEST_UNREACH,
					mtu ? 0 : ICMPV6_ADDR_UNREACH, mtu);
	} else if (ip_hdr(skb)->ihl >= 5 && attach_route(dev_net(ftr->dev), skb)) {
		icmp_ndo_send(skb, ICMP_DEST_UNREACH, mtu ? ICMP_FRAG_NEEDED : ICMP_HOST_UNREACH,
			      htonl(mtu));
	}
}

void ftr_drop_unreachable(struct ftr_instance *ftr, struct sk_buff *skb, enum ftr_counter cause)
{
	tell_sender(ftr, skb, 0);
	ftr_drop(ftr, skb, cause);
}

void ftr_drop_too_big(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int mtu)
{
	tell_sender(ftr, skb, mtu);
	ftr_drop(ftr, skb, FTR_C_DROP_TOO_BIG);
}

void ftr_update_route_mtu(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int mtu)
{
	struct net *net = dev_net(ftr->dev);

	if (skb->protocol == htons(ETH_P_IP))
		ipv4_update_pmtu(skb, net, mtu, ftr->dev->ifindex, ip_hdr(skb)->protocol);
	else if (IS_ENABLED(CONFIG_IPV6) && ipv6_mod_enabled())
		ip6_update_pmtu(skb, net, htonl(mtu), ftr->dev->ifindex, skb->mark,
				sock_net_uid(net, NULL));
}
