/* SPDX-License-Identifier: GPL-2.0-only */
/* Marks and counts the packets of each neighbour, and carries out what core/health.h decides. */
#ifndef FTR_LINK_POLL_H
#define FTR_LINK_POLL_H

#include "link/types.h"
#include "node/packet.h"

/* Runs for the first packet in each jiffy, and returns its mark. It waits for no busy port. */
u8 ftr_poll_check(struct ftr_neighbor *neighbor, const struct sk_buff *skb);

void ftr_poll_answer(struct ftr_neighbor *neighbor, u8 mark);

static __always_inline unsigned int ftr_segments(const struct sk_buff *skb)
{
	return skb_shinfo(skb)->gso_segs ?: 1;
}

/* For each packet on its way to @neighbor. Its data begins with a writable outer header. */
static __always_inline void ftr_poll_send(struct ftr_neighbor *neighbor, struct sk_buff *skb)
{
	struct ftr_poller *poller = &neighbor->poller;
	unsigned long age = jiffies - READ_ONCE(poller->checked);
	u8 mark = likely(!age) ? READ_ONCE(poller->color) : ftr_poll_check(neighbor, skb);

	ftr_header_of(skb)->mark = mark;
	this_cpu_add(poller->counts->sent[mark & FTR_MARK_COLOR], ftr_segments(skb));
	this_cpu_add(poller->counts->sent_bytes, skb->len);
}

/* For each packet that has come from @neighbor with this @mark. */
static __always_inline void ftr_poll_received(struct ftr_neighbor *neighbor,
					      const struct sk_buff *skb, u8 mark)
{
	this_cpu_add(neighbor->poller.counts->received[mark & FTR_MARK_COLOR], ftr_segments(skb));
	this_cpu_add(neighbor->poller.counts->received_bytes, skb->len);
	if (unlikely(mark > FTR_MARK_COLOR))
		ftr_poll_answer(neighbor, mark);
}

/* For each packet that was to go to @neighbor, and that this node has dropped. */
static inline void ftr_poll_dropped(struct ftr_neighbor *neighbor)
{
	this_cpu_inc(neighbor->poller.counts->dropped);
}

/* Adds up the counts of all CPUs. */
void ftr_poll_counts(const struct ftr_poller *poller, struct ftr_packet_counts *sum);

/* Sets one of a poller's flags, without dirtying its cache line for every packet. */
static inline void ftr_poll_note(bool *flag)
{
	if (!READ_ONCE(*flag))
		WRITE_ONCE(*flag, true);
}

/* Consumes a linear packet whose kind is FTR_ANSWER or FTR_TEST. */
void ftr_poll_receive(struct ftr_interface *interface, struct sk_buff *skb);

/*
 * Starts or stops the polling of @neighbor as its ports require, queues the test that is due, and
 * schedules the neighbour's task for the next. Needs port_lock.
 */
void ftr_poll_run(struct ftr_neighbor *neighbor);

#endif
