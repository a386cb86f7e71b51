// SPDX-License-Identifier: GPL-2.0-only
#include <net/dst_metadata.h>
#include <net/ip6_fib.h>
#include <net/route.h>

#include "core/forward.h"
#include "core/source/owners.h"
#include "datapath/degraded.h"
#include "datapath/encap.h"
#include "datapath/flow_label.h"
#include "datapath/icmp.h"
#include "datapath/output.h"
#include "datapath/slowpath.h"
#include "datapath/source.h"
#include "datapath/twins.h"
#include "datapath/xmit.h"
#include "node/offer.h"

/*
 * A link-local gateway names no node. Routes use one only so that the stack does not keep a
 * neighbour entry for each destination.
 */
static struct ftr_address gateway6(const struct in6_addr *gateway)
{
	bool link_local = (gateway->s6_addr16[0] & htons(0xffc0)) == htons(0xfe80);

	return (struct ftr_address){ .bytes = link_local ? NULL : gateway, .ipv6 = true };
}

static struct ftr_address gateway_of(const struct sk_buff *skb)
{
	const struct dst_entry *dst = skb_valid_dst(skb) ? skb_dst(skb) : NULL;

	if (dst && dst->ops->family == AF_INET6) {
		const struct rt6_info *route = container_of(dst, struct rt6_info, dst);

		if (route->rt6i_flags & RTF_GATEWAY)
			return gateway6(&route->rt6i_gateway);
	} else if (dst && dst->ops->family == AF_INET) {
		const struct rtable *route = container_of(dst, struct rtable, dst);

		if (route->rt_gw_family == AF_INET6)
			return gateway6(&route->rt_gw6);
		if (route->rt_gw_family == AF_INET)
			return (struct ftr_address){ .bytes = &route->rt_gw4 };
	}
	return (struct ftr_address){};
}

static struct ftr_address destination_of(const struct sk_buff *skb)
{
	bool ipv6 = skb->protocol == htons(ETH_P_IPV6);
	const void *bytes = ipv6 ? (void *)&ipv6_hdr(skb)->daddr : &ip_hdr(skb)->daddr;

	return (struct ftr_address){ bytes, ipv6 };
}

/* Finds the peer that is the route's gateway or, failing that, the packet's destination. */
static bool find_target(const struct ftr_instance *ftr, const struct sk_buff *skb,
			struct ftr_generation **gen, u32 *peer)
{
	struct ftr_address address = gateway_of(skb);

	return (address.bytes && ftr_find_peer(ftr, address, gen, peer)) ||
	       ftr_find_peer(ftr, destination_of(skb), gen, peer);
}

static noinline void send_slowly(struct ftr_generation *gen, u32 peer, struct ftr_tagging tagging,
				 struct sk_buff *skb, enum ftr_job job)
{
	struct ftr_batch batch;

	*ftr_cb(skb) = (struct ftr_cb){ .gen = gen, .peer = peer, .kind = FTR_DATA,
					.tagging = tagging };
	ftr_batch_init(&batch, gen->ftr);
	ftr_batch_add(&batch, skb, job);
	ftr_slowpath_run(&batch);
}

static __always_inline void send_to(struct ftr_generation *gen, u32 peer,
				    struct ftr_tagging tagging, struct sk_buff *skb)
{
	struct ftr_route *route = rcu_dereference_bh(gen->routes[peer].route);
	struct ftr_neighbor *neighbor;
	u16 port;

	if (ftr_wants_twins(gen, peer, skb)) {
		ftr_twins_send(gen, peer, tagging, skb);
		return;
	}
	if (unlikely(!route)) {
		if (gen->directory->peers[peer].node == gen->table->node)
			ftr_drop(gen->ftr, skb, FTR_C_DROP_LOOP);
		else
			send_slowly(gen, peer, tagging, skb, FTR_JOB_ROUTE);
		return;
	}
	ftr_route_touch(route);
	if (unlikely(!ftr_encapsulate(gen->ftr, skb, route) || !ftr_tag(gen->ftr, skb, tagging)))
		return;
	ftr_degraded_mark(gen, peer, skb);
	port = ftr_transit(gen->table, ftr_header_of(skb));
	neighbor = likely(port != FTR_NO_PORT) ? ftr_next_hop(gen, port) : NULL;
	if (unlikely(!ftr_takes_plainly(neighbor, skb))) {
		send_slowly(gen, peer, tagging, skb, FTR_JOB_STEP);
		return;
	}
	ftr_depart(gen->table, ftr_header_of(skb), port);
	ftr_output(gen, neighbor, skb);
}

static noinline bool choose_slowly(struct ftr_generation *gen, u32 number, u32 flow,
				   struct ftr_pick *pick)
{
	struct ftr_batch batch;
	bool found;

	ftr_batch_init(&batch, gen->ftr);
	ftr_sources_lock(&batch);
	found = ftr_owner_choose(gen->source, number, flow, ftr_now(), pick);
	ftr_sources_unlock(&batch);
	ftr_slowpath_run(&batch);
	return found;
}

/*
 * Sends a packet that names no peer to an owner of the prefix that holds its gateway or its
 * destination. A node that offers the prefix is the end of the way: it has no route of its own for
 * this address, and another owner that had none would send the packet back here.
 */
static noinline void send_shared(struct ftr_instance *ftr, struct sk_buff *skb)
{
	struct ftr_address gateway = gateway_of(skb);
	struct ftr_generation *gen;
	struct ftr_pick pick;
	u32 number, flow;

	if (!ftr_find_shared(ftr, gateway.bytes ? gateway : destination_of(skb), &gen, &number) ||
	    ftr_offers(gen, number, true)) {
		ftr_drop_unreachable(ftr, skb, FTR_C_DROP_NO_PEER);
		return;
	}
	flow = ftr_flow_label(ftr, skb);
	if (likely(ftr_owner_cached(gen->source, number, flow, &pick)) ||
	    choose_slowly(gen, number, flow, &pick))
		send_to(gen, pick.peer, (struct ftr_tagging){ true, pick.last, number }, skb);
	else
		ftr_drop_unreachable(ftr, skb, FTR_C_DROP_UNREACHABLE);
}

/* Most tunnels send at once, on this CPU. WireGuard uses a work queue, so it needs a mark. */
static bool comes_from_port(const struct ftr_instance *ftr, const struct sk_buff *skb)
{
	return this_cpu_ptr(ftr->cpu)->in_port || skb->mark == FTROUTE_TUNNEL_MARK;
}

netdev_tx_t ftr_xmit(struct sk_buff *skb, struct net_device *dev)
{
	unsigned int inner = ftr_inner_header_len(skb->protocol);
	struct ftr_instance *ftr = netdev_priv(dev);
	struct ftr_generation *gen;
	u32 peer;

	ftr_count(ftr, FTR_C_SENT);
	ftr_count_many(ftr, FTR_C_SENT_BYTES, skb->len);
	skb_reset_network_header(skb);
	if (unlikely(!inner || !pskb_may_pull(skb, inner)))
		ftr_drop(ftr, skb, FTR_C_DROP_NOT_IP);
	else if (unlikely(comes_from_port(ftr, skb)))
		ftr_drop(ftr, skb, FTR_C_DROP_LOOP);
	else if (likely(find_target(ftr, skb, &gen, &peer)))
		send_to(gen, peer, (struct ftr_tagging){}, skb);
	else
		send_shared(ftr, skb);
	return NETDEV_TX_OK;
}
