// SPDX-License-Identifier: GPL-2.0-only
#include <net/dsfield.h>
#include <net/inet_ecn.h>
#include <net/ipv6.h>

#include "datapath/encap.h"
#include "datapath/reassembly.h"
#include "node/counters.h"
#include "node/packet.h"

#define QUEUES		8
#define QUEUE_BYTES	(512U << 10)	/* of truesize; this also bounds the time for a search */
#define TIMEOUT		(3 * HZ)	/* longer than a source holds a fragment that was turned */

/* Fragments normally arrive back to back, so a queue is almost always empty or nearly so. */
struct queue {
	struct sk_buff_head fragments;	/* in order of arrival; its lock guards @bytes too */
	unsigned int bytes;
};

struct ftr_reassembly {
	struct ftr_instance *ftr;
	struct timer_list timer;
	struct queue queues[QUEUES];
};

struct fragment_cb {
	unsigned long expires;
	__be32 id;
	unsigned int start;	/* of the payload in this skb */
	unsigned int offset;	/* of that payload in the whole */
	unsigned int end;
	u8 payload_type;
	bool last;
};

static struct fragment_cb *fragment_cb(const struct sk_buff *skb)
{
	BUILD_BUG_ON(sizeof(struct fragment_cb) > sizeof(skb->cb));
	return (struct fragment_cb *)skb->cb;
}

static bool parse(struct sk_buff *skb)
{
	unsigned int header_len = ftr_header_len(ftr_header_of(skb));
	struct fragment_cb *cb = fragment_cb(skb);
	struct frag_hdr fragment;

	if (skb_is_gso(skb) || skb_copy_bits(skb, header_len, &fragment, sizeof(fragment)))
		return false;
	cb->expires = jiffies + TIMEOUT;
	cb->id = fragment.identification;
	cb->start = header_len + sizeof(fragment);
	cb->offset = ntohs(fragment.frag_off) & IP6_OFFSET;
	cb->end = cb->offset + skb->len - cb->start;
	cb->payload_type = fragment.nexthdr;
	cb->last = !(fragment.frag_off & htons(IP6_MF));
	return cb->end > cb->offset && cb->end <= U16_MAX;
}

static bool same_packet(const struct sk_buff *a, const struct sk_buff *b)
{
	return fragment_cb(a)->id == fragment_cb(b)->id &&
	       !memcmp(ftr_header_of(a)->source, ftr_header_of(b)->source, sizeof(struct in6_addr));
}

static struct sk_buff *unlink(struct queue *queue, struct sk_buff *skb)
{
	__skb_unlink(skb, &queue->fragments);
	queue->bytes -= skb->truesize;
	return skb;
}

/*
 * Returns the length of the payload if @skb completes it, 0 if more is missing, and -EINVAL if
 * @skb overlaps another fragment. Waiting fragments never overlap, so counting bytes is enough.
 */
static int completed_len(const struct queue *queue, const struct sk_buff *skb)
{
	const struct fragment_cb *cb = fragment_cb(skb), *furthest = cb;
	unsigned int bytes = cb->end - cb->offset;
	struct sk_buff *other;

	skb_queue_walk(&queue->fragments, other) {
		const struct fragment_cb *its = fragment_cb(other);

		if (!same_packet(skb, other))
			continue;
		if (its->offset < cb->end && cb->offset < its->end)
			return -EINVAL;
		bytes += its->end - its->offset;
		if (its->end > furthest->end)
			furthest = its;
	}
	return furthest->last && furthest->end == bytes ? bytes : 0;
}

/* The oldest fragments make room, since their packets are the least likely to be completed. */
static void keep(struct ftr_reassembly *reassembly, struct queue *queue, struct sk_buff *skb)
{
	ftr_detach(reassembly->ftr, skb);
	__skb_queue_tail(&queue->fragments, skb);
	queue->bytes += skb->truesize;
	while (queue->bytes > QUEUE_BYTES)
		ftr_drop(reassembly->ftr, unlink(queue, skb_peek(&queue->fragments)),
			 FTR_C_DROP_REASSEMBLY);
	timer_reduce(&reassembly->timer, jiffies + HZ);
}

/* A congestion mark on any fragment applies to the whole (RFC 3168, section 5.3). */
static void copy_fragment(struct sk_buff *whole, const struct sk_buff *skb)
{
	const struct fragment_cb *cb = fragment_cb(skb);
	u8 *payload = ftr_payload(ftr_header_of(whole));

	skb_copy_bits(skb, cb->start, payload + cb->offset, cb->end - cb->offset);
	if (INET_ECN_is_ce(ipv6_get_dsfield((const struct ipv6hdr *)skb->data)))
		ipv6_change_dsfield(ipv6_hdr(whole), 0xff, INET_ECN_CE);
}

/* Turns @skb into the whole packet, whose other fragments are @others. */
static bool join(struct ftr_instance *ftr, struct sk_buff *skb, const struct sk_buff_head *others,
		 unsigned int len)
{
	unsigned int header_len = ftr_header_len(ftr_header_of(skb));
	struct sk_buff *whole = ftr_packet_new(ftr, 0, header_len + len), *other;

	if (!whole) {
		kfree_skb_reason(skb, SKB_DROP_REASON_NOMEM);
		return false;
	}
	memcpy(whole->data, skb->data, header_len);
	ftr_header_of(whole)->payload_type = fragment_cb(skb)->payload_type;
	copy_fragment(whole, skb);
	skb_queue_walk(others, other)
		copy_fragment(whole, other);
	whole->tstamp = skb->tstamp;
	whole->mark = skb->mark;
	skb_morph(skb, whole);
	consume_skb(whole);
	ftr_count(ftr, FTR_C_REASSEMBLED);
	return true;
}

bool ftr_reassemble(struct ftr_instance *ftr, struct sk_buff *skb)
{
	struct sk_buff *other, *next;
	struct sk_buff_head others;
	struct queue *queue;
	bool joined;
	int len;

	if (!parse(skb)) {
		ftr_drop(ftr, skb, FTR_C_DROP_MALFORMED);
		return false;
	}
	queue = &ftr->reassembly->queues[be32_to_cpu(fragment_cb(skb)->id) % QUEUES];
	__skb_queue_head_init(&others);
	spin_lock(&queue->fragments.lock);
	len = completed_len(queue, skb);
	if (len > 0) {
		skb_queue_walk_safe(&queue->fragments, other, next)
			if (same_packet(skb, other))
				__skb_queue_tail(&others, unlink(queue, other));
	} else if (len < 0) {
		ftr_drop(ftr, skb, FTR_C_DROP_REASSEMBLY);
	} else {
		keep(ftr->reassembly, queue, skb);
	}
	spin_unlock(&queue->fragments.lock);

	joined = len > 0 && join(ftr, skb, &others, len);
	while ((other = __skb_dequeue(&others)))
		consume_skb(other);
	return joined;
}

static void expire(struct timer_list *timer)
{
	struct ftr_reassembly *reassembly = timer_container_of(reassembly, timer, timer);
	struct queue *queue;
	struct sk_buff *skb;

	for (queue = reassembly->queues; queue < reassembly->queues + QUEUES; queue++) {
		spin_lock(&queue->fragments.lock);
		while ((skb = skb_peek(&queue->fragments)) &&
		       time_after_eq(jiffies, fragment_cb(skb)->expires))
			ftr_drop(reassembly->ftr, unlink(queue, skb), FTR_C_DROP_REASSEMBLY);
		if (skb)
			timer_reduce(timer, fragment_cb(skb)->expires);
		spin_unlock(&queue->fragments.lock);
	}
}

int ftr_reassembly_init(struct ftr_instance *ftr)
{
	struct ftr_reassembly *reassembly = kzalloc(sizeof(*reassembly), GFP_KERNEL_ACCOUNT);
	unsigned int i;

	if (!reassembly)
		return -ENOMEM;
	reassembly->ftr = ftr;
	timer_setup(&reassembly->timer, expire, 0);
	for (i = 0; i < QUEUES; i++)
		skb_queue_head_init(&reassembly->queues[i].fragments);
	ftr->reassembly = reassembly;
	return 0;
}

void ftr_reassembly_free(struct ftr_instance *ftr)
{
	unsigned int i;

	timer_delete_sync(&ftr->reassembly->timer);
	for (i = 0; i < QUEUES; i++)
		__skb_queue_purge(&ftr->reassembly->queues[i].fragments);
	kfree(ftr->reassembly);
}
