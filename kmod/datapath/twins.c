// SPDX-License-Identifier: GPL-2.0-only
#include "datapath/degraded.h"
#include "datapath/encap.h"
#include "datapath/slowpath.h"
#include "datapath/twins.h"
#include "node/counters.h"

static void send_copy(struct ftr_batch *batch, struct sk_buff *skb, unsigned int copy)
{
	const struct ftr_cb *cb = ftr_cb(skb);
	union ftr_twin_route route;

	if (!ftr_twin_route(cb->gen->table, &cb->gen->directory->peers[cb->peer], copy, &route)) {
		ftr_drop(batch->ftr, skb, FTR_C_DROP_NO_TREE);
	} else if (ftr_encapsulate(batch->ftr, skb, &route.route) &&
		   ftr_add_twin_id(batch->ftr, skb, cb->twin) &&
		   ftr_tag(batch->ftr, skb, cb->tagging)) {
		ftr_degraded_mark(cb->gen, cb->peer, skb);
		ftr_batch_add(batch, skb, FTR_JOB_STEP);
	}
}

static void send_pair(struct ftr_generation *gen, u32 peer, struct ftr_tagging tagging,
		      struct sk_buff *skb)
{
	struct ftr_batch batch;
	struct sk_buff *clone;

	*ftr_cb(skb) = (struct ftr_cb){
		.gen = gen,
		.peer = peer,
		.kind = FTR_DATA,
		.tagging = tagging,
		/* Each peer has a stream of its own, since a copy may end up at another owner. */
		.twin.stream = cpu_to_be32((gen->first_stream + peer) | BIT(31)),
		.twin.sequence = cpu_to_be32(atomic_inc_return(&gen->sequences[peer])),
	};
	clone = skb_clone(skb, GFP_ATOMIC);
	ftr_count(gen->ftr, clone ? FTR_C_TWINS_SENT : FTR_C_DROP_NO_MEMORY);
	ftr_batch_init(&batch, gen->ftr);
	send_copy(&batch, skb, 0);
	if (clone)
		send_copy(&batch, clone, 1);
	ftr_slowpath_run(&batch);
}

void ftr_twins_send(struct ftr_generation *gen, u32 peer, struct ftr_tagging tagging,
		    struct sk_buff *skb)
{
	struct sk_buff *segments = skb, *next;

	/* Segments share their outer header, so they could not each have a number. */
	if (skb_is_gso(skb)) {
		segments = skb_gso_segment(skb, netif_skb_features(skb) & ~NETIF_F_GSO_MASK);
		if (IS_ERR_OR_NULL(segments)) {
			ftr_drop(gen->ftr, skb, PTR_ERR(segments) == -ENOMEM ?
				 FTR_C_DROP_NO_MEMORY : FTR_C_DROP_MALFORMED);
			return;
		}
		consume_skb(skb);
	}
	skb_list_walk_safe(segments, skb, next) {
		skb_mark_not_on_list(skb);
		send_pair(gen, peer, tagging, skb);
	}
}
