// SPDX-License-Identifier: GPL-2.0-only
#include <net/ip.h>
#include <net/ipv6.h>
#include <net/sock.h>

#include "datapath/encap.h"
#include "datapath/fragment.h"
#include "datapath/icmp.h"
#include "node/packet.h"

/* ftr_header_limit() leaves room for this much payload after a fragment header. */
#define MIN_PIECE 64

/* The part of a packet that is being split. */
struct split {
	struct sk_buff *skb;
	unsigned int header_len;
	unsigned int start;	/* of the payload in @skb */
	struct frag_hdr whole;	/* describes all of that payload */
};

/* A packet that is a fragment already keeps its identification, as in IPv4. */
static enum ftr_counter start_split(struct split *split, struct sk_buff *skb)
{
	const struct ftr_header *header = ftr_header_of(skb);

	split->skb = skb;
	split->header_len = ftr_header_len(header);
	split->start = split->header_len;
	if (ftr_is_fragment(header)) {
		split->start += sizeof(split->whole);
		if (skb_copy_bits(skb, split->header_len, &split->whole, sizeof(split->whole)) ||
		    (ntohs(split->whole.frag_off) & IP6_OFFSET) + skb->len - split->start > U16_MAX)
			return FTR_C_DROP_MALFORMED;
	} else {
		split->whole = (struct frag_hdr){
			.nexthdr = header->payload_type,
			.identification = cpu_to_be32(get_random_u32()),
		};
	}
	if (skb->ip_summed != CHECKSUM_PARTIAL)
		return FTR_NO_DROP;
	if (skb_checksum_start_offset(skb) < (int)split->start)
		return FTR_C_DROP_MALFORMED;
	return skb_checksum_help(skb) ? FTR_C_DROP_NO_MEMORY : FTR_NO_DROP;
}

static struct sk_buff *make_fragment(struct ftr_instance *ftr, const struct split *split,
				     unsigned int offset, unsigned int len)
{
	const struct sk_buff *from = split->skb;
	struct frag_hdr *fragment;
	struct sk_buff *skb;

	skb = ftr_packet_new(ftr, LL_MAX_HEADER, split->header_len + sizeof(*fragment) + len);
	if (!skb)
		return NULL;
	memcpy(skb->data, from->data, split->header_len);
	ftr_header_of(skb)->payload_type = NEXTHDR_FRAGMENT;
	ftr_set_len(ftr_header_of(skb), skb->len);

	fragment = (struct frag_hdr *)(skb->data + split->header_len);
	*fragment = split->whole;
	be16_add_cpu(&fragment->frag_off, offset);
	if (split->start + offset + len < from->len)
		fragment->frag_off |= htons(IP6_MF);
	skb_copy_bits(from, split->start + offset, fragment + 1, len);

	skb->priority = from->priority;
	skb->mark = from->mark;
	skb_copy_hash(skb, from);
	if (from->sk)
		skb_set_owner_w(skb, from->sk);
	return skb;
}

/*
 * The fragments have equal sizes, and if possible no more than 1,280 bytes. They then rarely
 * need splitting again, even if a later link is narrower or a detour's header is longer.
 */
static void fragment(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int mtu,
		     struct sk_buff_head *out)
{
	unsigned int total, piece, offset;
	enum ftr_counter cause;
	struct split split;

	cause = start_split(&split, skb);
	if (cause) {
		ftr_drop(ftr, skb, cause);
		return;
	}
	if (split.header_len <= FTR_MIN_MTU / 2)
		mtu = min(mtu, FTR_MIN_MTU);
	total = skb->len - split.start;
	piece = round_down(mtu - split.header_len - (unsigned int)sizeof(split.whole), 8);
	piece = round_up(DIV_ROUND_UP(total, DIV_ROUND_UP(total, piece)), 8);
	for (offset = 0; offset < total; offset += piece) {
		struct sk_buff *next = make_fragment(ftr, &split, offset,
						     min(piece, total - offset));

		if (!next)
			break;
		__skb_queue_tail(out, next);
	}
	ftr_count(ftr, FTR_C_FRAGMENTED);
	consume_skb(skb);
}

static void segment_and_fragment(struct ftr_instance *ftr, struct sk_buff *skb, unsigned int mtu,
				 struct sk_buff_head *out)
{
	struct sk_buff *segments = skb_gso_segment(skb, 0), *next;

	if (IS_ERR_OR_NULL(segments)) {
		ftr_drop(ftr, skb, PTR_ERR(segments) == -ENOMEM ? FTR_C_DROP_NO_MEMORY :
								  FTR_C_DROP_MALFORMED);
		return;
	}
	consume_skb(skb);
	skb_list_walk_safe(segments, skb, next) {
		skb_mark_not_on_list(skb);
		if (skb->len > mtu)
			fragment(ftr, skb, mtu, out);
		else
			__skb_queue_tail(out, skb);
	}
}

/* Whether the inner packet takes part in path MTU discovery: IPv6, or IPv4 with DF. */
static bool wants_too_big(const struct sk_buff *skb)
{
	const struct ftr_header *header = ftr_header_of(skb);
	const struct iphdr *inner;
	struct iphdr copy;

	if (header->payload_type != IPPROTO_IPIP)
		return header->payload_type == IPPROTO_IPV6;
	inner = skb_header_pointer(skb, ftr_header_len(header), sizeof(copy), &copy);
	return inner && inner->frag_off & htons(IP_DF);
}

static void refuse(struct ftr_generation *gen, struct sk_buff *skb, unsigned int inner_mtu)
{
	bool own = !memcmp(ftr_header_of(skb)->source, gen->table->address6,
			   sizeof(gen->table->address6));

	if (!ftr_decapsulate(gen->ftr, skb))
		return;
	if (own)
		ftr_update_route_mtu(gen->ftr, skb, inner_mtu);
	ftr_drop_too_big(gen->ftr, skb, inner_mtu);
}

void ftr_fit_to_mtu(struct ftr_generation *gen, struct sk_buff *skb, unsigned int mtu,
		    struct sk_buff_head *out)
{
	struct ftr_header *header = ftr_header_of(skb);
	unsigned int header_len = ftr_header_len(header);
	/* IPv6 senders ignore a smaller MTU (RFC 8201, section 4), so none is ever announced. */
	unsigned int limit = max(mtu, header_len + FTR_MIN_MTU);

	if (mtu < header_len + sizeof(struct frag_hdr) + MIN_PIECE ||
	    (header->kind != FTR_DATA && header->kind != FTR_TRACE)) {
		ftr_drop(gen->ftr, skb, FTR_C_DROP_TOO_BIG);
	} else if (header->kind == FTR_TRACE) {
		/* A trace is linear, and its tail is only room for more hops. */
		skb_trim(skb, mtu);
		ftr_set_len(header, mtu);
		__skb_queue_tail(out, skb);
	} else if (!ftr_fits(skb, limit) && wants_too_big(skb)) {
		refuse(gen, skb, limit - header_len);
	} else if (skb_is_gso(skb)) {
		segment_and_fragment(gen->ftr, skb, mtu, out);
	} else {
		fragment(gen->ftr, skb, mtu, out);
	}
}
