// SPDX-License-Identifier: GPL-2.0-only
#include <linux/if_vlan.h>
#include <net/ipv6.h>

#include "core/forward.h"
#include "datapath/dedup.h"
#include "datapath/encap.h"
#include "datapath/output.h"
#include "datapath/reassembly.h"
#include "datapath/receive.h"
#include "datapath/slowpath.h"
#include "link/discovery.h"

/* The length of the fields that every kind of packet has. */
#define COMMON_BYTES offsetofend(struct ftr_header, kind)

static bool has_our_option(const struct ftr_header *header)
{
	return header->next_header == NEXTHDR_HOP && header->option_type == FTR_OPTION_TYPE;
}

static unsigned int claimed_len(const struct ftr_header *header)
{
	return FTR_IPV6_BYTES + be16_to_cpu(header->payload_len);
}

static noinline rx_handler_result_t deliver(struct ftr_instance *ftr, struct sk_buff *skb)
{
	if (unlikely(!netif_running(ftr->dev))) {
		ftr_drop(ftr, skb, FTR_C_DROP_DEVICE_DOWN);
		return RX_HANDLER_CONSUMED;
	}
	if (unlikely(ftr_is_fragment(ftr_header_of(skb))) && !ftr_reassemble(ftr, skb))
		return RX_HANDLER_CONSUMED;
	if (unlikely(ftr_is_twin(ftr_header_of(skb))) && !ftr_dedup_admit(ftr, skb))
		return RX_HANDLER_CONSUMED;
	if (unlikely(!ftr_decapsulate(ftr, skb)))
		return RX_HANDLER_CONSUMED;
	ftr_orphan(skb);
	ftr_count(ftr, FTR_C_DELIVERED);
	ftr_count_many(ftr, FTR_C_DELIVERED_BYTES, skb->len);
	return RX_HANDLER_ANOTHER;
}

/* Handles every valid packet that is not plain transit: deliveries, repairs and so on. */
static noinline rx_handler_result_t step(struct ftr_generation *gen, struct sk_buff *skb)
{
	struct ftr_batch batch;

	ftr_batch_init(&batch, gen->ftr);
	if (ftr_slowpath_step(&batch, gen, skb))
		return deliver(gen->ftr, skb);
	ftr_slowpath_run(&batch);
	return RX_HANDLER_CONSUMED;
}

/* The packet is not shared, is addressed to this host, and has a valid and writable header. */
static __always_inline rx_handler_result_t accept(const struct ftr_interface *interface,
						  struct sk_buff *skb)
{
	struct ftr_header *header = ftr_header_of(skb);
	struct ftr_instance *ftr = interface->ftr;
	struct ftr_neighbor *neighbor;
	struct ftr_generation *gen;
	u16 port;

	neighbor = ftr_from_neighbor(interface, skb);
	if (unlikely(!neighbor)) {
		ftr_drop(ftr, skb, FTR_C_DROP_STRANGER);
		return RX_HANDLER_CONSUMED;
	}
	ftr_poll_received(neighbor, skb, header->mark);
	gen = ftr_generation_by_id(ftr, header->generation);
	if (unlikely(!gen)) {
		ftr_drop(ftr, skb, FTR_C_DROP_NO_GENERATION);
		return RX_HANDLER_CONSUMED;
	}
	/* A packet that came over veth still has its sender's socket. */
	skb_orphan(skb);
	port = ftr_transit(gen->table, header);
	neighbor = likely(port != FTR_NO_PORT) ? ftr_next_hop(gen, port) : NULL;
	if (unlikely(!ftr_takes_plainly(neighbor, skb)))
		return step(gen, skb);
	ftr_depart(gen->table, header, port);
	skb_forward_csum(skb);
	/* A queueing discipline would take the time of arrival for the time to send. */
	skb_clear_tstamp(skb);
	ftr_count(ftr, FTR_C_FORWARDED);
	__ftr_output(ftr, neighbor, skb);
	return RX_HANDLER_CONSUMED;
}

/* Trims link padding, and makes writable whatever a hop may change. This may move the data. */
static enum ftr_counter trim_and_unshare(struct sk_buff *skb, const struct ftr_header *common)
{
	unsigned int len = claimed_len(common);
	bool data = common->kind == FTR_DATA;
	unsigned int linear = data ? ftr_header_len(common) : len;

	if (!ftr_version_known(common->version))
		return FTR_C_DROP_VERSION;
	if (len > skb->len || ftr_header_len(common) > len)
		return FTR_C_DROP_TRUNCATED;
	if (skb_is_gso(skb) && (!data || len != skb->len))
		return FTR_C_DROP_MALFORMED;
	/* A control packet has no checksum for a later device to complete. */
	if (!data)
		skb->ip_summed = CHECKSUM_NONE;
	if (pskb_trim_rcsum(skb, len) || skb_ensure_writable(skb, linear))
		return FTR_C_DROP_NO_MEMORY;
	return FTR_NO_DROP;
}

/* Returns the reason to drop a packet that has our option, or FTR_NO_DROP. */
static enum ftr_counter validate(struct sk_buff *skb)
{
	const struct ftr_header *header;

	if (skb->len < COMMON_BYTES)
		return FTR_C_DROP_TRUNCATED;
	if (!pskb_may_pull(skb, COMMON_BYTES))
		return FTR_C_DROP_NO_MEMORY;
	header = ftr_header_of(skb);
	/* VLAN 0 gives only a priority. Any other tag is of a VLAN that has no device here. */
	if (skb_vlan_tag_present(skb) && skb_vlan_tag_get_id(skb))
		return FTR_C_DROP_OTHER_HOST;
	__vlan_hwaccel_clear_tag(skb);
	/* A bridge that floods gives copies to other nodes. */
	if (skb->pkt_type != PACKET_HOST &&
	    (header->kind != FTR_HELLO || skb->pkt_type == PACKET_OTHERHOST))
		return FTR_C_DROP_OTHER_HOST;
	return trim_and_unshare(skb, header);
}

/* Handles any IPv6 packet, including those that are shared, non-linear, malformed or not ours. */
static noinline rx_handler_result_t receive_slow(struct ftr_interface *interface,
						 struct sk_buff **pskb)
{
	struct sk_buff *skb = *pskb;
	const struct ftr_header *start;
	struct ftr_header copy;
	enum ftr_counter cause;

	start = skb_header_pointer(skb, 0, offsetofend(struct ftr_header, option_type), &copy);
	if (!start || !has_our_option(start))
		return RX_HANDLER_PASS;
	skb = skb_share_check(skb, GFP_ATOMIC);
	if (!skb) {
		ftr_count(interface->ftr, FTR_C_DROP_NO_MEMORY);
		return RX_HANDLER_CONSUMED;
	}
	*pskb = skb;
	cause = validate(skb);
	if (cause)
		ftr_drop(interface->ftr, skb, cause);
	else if (ftr_header_of(skb)->kind == FTR_HELLO)
		ftr_discovery_receive(interface, skb);
	else if (ftr_header_of(skb)->kind == FTR_ANSWER || ftr_header_of(skb)->kind == FTR_TEST)
		ftr_poll_receive(interface, skb);
	else if (!ftr_header_valid(ftr_header_of(skb), skb_headlen(skb)))
		ftr_drop(interface->ftr, skb, FTR_C_DROP_MALFORMED);
	else
		return accept(interface, skb);
	return RX_HANDLER_CONSUMED;
}

/* Whether this is a valid data packet that needs none of receive_slow()'s preparation. */
static __always_inline bool is_plain_data(const struct sk_buff *skb)
{
	const struct ftr_header *header = ftr_header_of(skb);

	return ftr_header_valid(header, skb_headlen(skb)) && has_our_option(header) &&
	       header->kind == FTR_DATA && claimed_len(header) == skb->len &&
	       skb->pkt_type == PACKET_HOST && !skb_shared(skb) &&
	       (!skb_cloned(skb) || skb_clone_writable(skb, ftr_header_len(header)));
}

rx_handler_result_t ftr_receive(struct sk_buff **pskb)
{
	struct sk_buff *skb = *pskb;
	struct ftr_interface *interface = rcu_dereference(skb->dev->rx_handler_data);

	if (skb->protocol != htons(ETH_P_IPV6))
		return RX_HANDLER_PASS;
	if (unlikely(skb_vlan_tag_present(skb) || !is_plain_data(skb)))
		return receive_slow(interface, pskb);
	return accept(interface, skb);
}
