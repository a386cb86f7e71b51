// SPDX-License-Identifier: GPL-2.0-only
#include <net/sch_generic.h>

#include "datapath/encap.h"
#include "datapath/fragment.h"
#include "datapath/output.h"
#include "link/interface.h"

void ftr_output_slow(struct ftr_instance *ftr, struct ftr_neighbor *neighbor, struct sk_buff *skb)
{
	const struct ftr_interface *interface = neighbor->interface;
	bool finish = READ_ONCE(interface->segment_first) && skb->encapsulation;
	struct sk_buff *segments = skb, *next;

	if (finish && skb_is_gso(skb)) {
		segments = skb_gso_segment(skb, 0);
		if (IS_ERR_OR_NULL(segments)) {
			ftr_drop(ftr, skb, PTR_ERR(segments) == -ENOMEM ? FTR_C_DROP_NO_MEMORY :
									  FTR_C_DROP_MALFORMED);
			return;
		}
		consume_skb(skb);
	} else {
		skb_mark_not_on_list(skb);
	}
	skb_list_walk_safe(segments, skb, next) {
		skb_mark_not_on_list(skb);
		if (finish)
			skb->encapsulation = 0;
		if ((finish && skb->ip_summed == CHECKSUM_PARTIAL && skb_checksum_help(skb)) ||
		    skb_cow_head(skb, READ_ONCE(interface->headroom)))
			ftr_drop(ftr, skb, FTR_C_DROP_NO_MEMORY);
		else
			ftr_output_frame(neighbor, skb);
	}
}

void __cold ftr_output_failed(struct ftr_neighbor *neighbor, int result)
{
	struct ftr_interface *interface = neighbor->interface;

	/* A filter's drop has the same result as a full queue's, but leaves no packet waiting. */
	if (result > 0 && !qdisc_all_tx_empty(interface->dev))
		ftr_poll_note(&neighbor->poller.congested);
	if (result == NET_XMIT_CN)
		return;
	ftr_count(interface->ftr, FTR_C_DROP_TRANSMIT);
	ftr_poll_dropped(neighbor);
	ftr_interface_xmit_failed(interface);
}

static void output_one(struct ftr_instance *ftr, struct ftr_neighbor *neighbor, struct sk_buff *skb)
{
	struct ftr_cpu *cpu = this_cpu_ptr(ftr->cpu);
	bool was_in_port = cpu->in_port;

	cpu->in_port = true;
	__ftr_output(ftr, neighbor, skb);
	cpu->in_port = was_in_port;
}

void ftr_output(struct ftr_generation *gen, struct ftr_neighbor *neighbor, struct sk_buff *skb)
{
	/* Something between the two interfaces may carry no more than the compiled MTU. */
	unsigned int mtu = min_t(unsigned int, READ_ONCE(neighbor->mtu), gen->table->params.mtu);
	struct sk_buff_head pieces;

	if (likely(ftr_fits(skb, mtu))) {
		output_one(gen->ftr, neighbor, skb);
		return;
	}
	__skb_queue_head_init(&pieces);
	ftr_fit_to_mtu(gen, skb, mtu, &pieces);
	if (skb_queue_empty(&pieces))
		ftr_poll_dropped(neighbor);
	while ((skb = __skb_dequeue(&pieces)))
		output_one(gen->ftr, neighbor, skb);
}
