// SPDX-License-Identifier: GPL-2.0-only
#include "core/forward.h"
#include "datapath/degraded.h"
#include "datapath/encap.h"
#include "datapath/hold.h"
#include "datapath/output.h"
#include "datapath/ratelimit.h"
#include "datapath/slowpath.h"
#include "datapath/source.h"
#include "node/offer.h"
#include "node/tracepoints.h"

/* The state of one call of ftr_forward(). */
struct visit {
	struct ftr_node node;
	struct ftr_batch *batch;
	struct ftr_generation *gen;
	struct sk_buff *skb;
	/*
	 * The neighbour behind the last port that was found alive, which is the port that the
	 * core goes on to use. The packet is sent there even if the port dies meanwhile. That
	 * is safe, because an interface that goes down waits for a grace period.
	 */
	struct ftr_neighbor *neighbor;
	bool maybe_passing;	/* it has avoided a port on a suspicion that is not confirmed */
	bool notifies;		/* the packet that it spawns is a notice, not a report */
	unsigned int reports;
	unsigned int fetches;
	unsigned int notices;
};

static struct visit *visit_of(const struct ftr_node *node)
{
	return container_of((struct ftr_node *)node, struct visit, node);
}

static bool port_alive(const struct ftr_node *node, u16 port)
{
	struct visit *visit = visit_of(node);
	struct ftr_neighbor *neighbor = ftr_next_hop(visit->gen, port);

	if (!neighbor)
		return false;
	if ((READ_ONCE(neighbor->poller.degraded) ||
	     READ_ONCE(neighbor->mtu) < node->table->params.mtu) &&
	    ftr_degraded_blocks(visit->gen, port, neighbor, visit->skb)) {
		visit->maybe_passing |= READ_ONCE(neighbor->poller.suspicion) &&
					!READ_ONCE(neighbor->poller.confirmed);
		return false;
	}
	visit->neighbor = neighbor;
	return true;
}

static bool may_report(const struct ftr_node *node, const struct ftr_header *header)
{
	struct visit *visit = visit_of(node);

	visit->notifies = !(header->flags & FTR_BACK);
	/* A false alarm should end before any source has moved its route. */
	if (visit->notifies && visit->maybe_passing)
		return false;
	return ftr_ratelimit_allows(visit->batch->ftr, header);
}

static void *spawn(const struct ftr_node *node, unsigned int len, u16 port)
{
	struct visit *visit = visit_of(node);
	bool fetch = port != FTR_NO_PORT;
	struct sk_buff *skb;

	skb = ftr_batch_spawn(visit->batch, visit->gen, len,
			      fetch ? FTR_JOB_OUTPUT : FTR_JOB_STEP);
	if (!skb)
		return NULL;
	ftr_cb(skb)->neighbor = visit->neighbor;
	if (fetch)
		visit->fetches++;
	else if (visit->notifies)
		visit->notices++;
	else
		visit->reports++;
	return skb->data;
}

/* Only the outer header moves, so the offsets that GSO and checksum offload use stay right. */
static struct ftr_header *resize(const struct ftr_node *node, int bytes)
{
	struct sk_buff *skb = visit_of(node)->skb;
	unsigned int len = ftr_header_len(ftr_header_of(skb));

	if (bytes < 0) {
		memmove(skb->data - bytes, skb->data, len + bytes);
		__skb_pull(skb, -bytes);
	} else {
		if (!ftr_fits(skb, node->table->params.mtu - bytes) ||
		    skb->len + bytes > FTR_IPV6_BYTES + U16_MAX ||
		    skb_cow_head(skb, bytes + ETH_HLEN))
			return NULL;
		__skb_push(skb, bytes);
		memmove(skb->data, skb->data + bytes, len);
	}
	skb_reset_network_header(skb);
	return ftr_header_of(skb);
}

static enum ftr_cause port_cause(const struct ftr_node *node, u16 port)
{
	const struct visit *visit = visit_of(node);
	struct ftr_neighbor *neighbor = ftr_next_hop(visit->gen, port);

	if (neighbor)
		return ftr_degraded_cause(visit->gen, port, neighbor, visit->skb);
	switch (READ_ONCE(visit->gen->bindings[port].state)) {
	case FTROUTE_STATE_UNHEARD:
		return FTR_CAUSE_UNHEARD;
	case FTROUTE_STATE_NO_GENERATION:
		return FTR_CAUSE_NO_GENERATION;
	default:
		return FTR_CAUSE_DEAD;
	}
}

static __be32 other_generation(const struct ftr_node *node)
{
	const struct ftr_generation *own = visit_of(node)->gen, *gen;

	ftr_for_each_generation(gen, own->ftr)
		if (gen->id != own->id)
			return gen->id;
	return 0;
}

static bool offers(const struct ftr_node *node, const struct ftr_tag *tag)
{
	return ftr_offers(visit_of(node)->gen, be32_to_cpu(tag->number), tag->flags & FTR_TAG_LAST);
}

static const struct ftr_node_ops node_ops = {
	.alive = port_alive,
	.may_report = may_report,
	.spawn = spawn,
	.resize = resize,
	.offers = offers,
	.cause = port_cause,
	.other_generation = other_generation,
};

static void account(struct ftr_instance *ftr, const struct visit *visit,
		    const struct ftr_verdict *verdict)
{
	const struct ftr_header *header = ftr_header_of(visit->skb);
	unsigned int spawned = visit->reports + visit->fetches + visit->notices;
	bool data = header->kind == FTR_DATA;

	if (verdict->dead_port != FTR_NO_PORT) {
		ftr_count_many(ftr, FTR_C_TURNED, data);
		atomic_long_add(data, &visit->gen->bindings[verdict->dead_port].turned);
		trace_ftroute_turn(ftr, header);
	}
	if (verdict->repaired_port != FTR_NO_PORT) {
		ftr_count_many(ftr, FTR_C_REPAIRED, data);
		atomic_long_add(data, &visit->gen->bindings[verdict->repaired_port].repaired);
		trace_ftroute_repair(ftr, header);
	}
	if (verdict->rehashed_port != FTR_NO_PORT)
		ftr_count_many(ftr, FTR_C_REHASHED, data);
	if (verdict->blocked_port != FTR_NO_PORT)
		ftr_count_many(ftr, FTR_C_REPAIRS_BLOCKED, data);
	if (verdict->declined)
		ftr_count_many(ftr, FTR_C_DECLINED, data);
	if (!spawned)
		return;
	ftr_ratelimit_charge(&ftr->ratelimit, spawned);
	ftr_count_many(ftr, FTR_C_REPORTS_SENT, visit->reports);
	ftr_count_many(ftr, FTR_C_REPORTS_SPLIT, visit->reports > 1);
	ftr_count_many(ftr, FTR_C_FETCHES_SENT, visit->fetches);
	ftr_count_many(ftr, FTR_C_NOTICES_SENT, visit->notices);
}

static const enum ftr_counter causes[] = {
	[FTR_DROP_MALFORMED] = FTR_C_DROP_MALFORMED,
	[FTR_DROP_NO_TREE] = FTR_C_DROP_NO_TREE,
	[FTR_DROP_BUDGET] = FTR_C_DROP_BUDGET,
	[FTR_DROP_NO_WAY_BACK] = FTR_C_DROP_NO_WAY_BACK,
	[FTR_DROP_MISROUTED] = FTR_C_DROP_MISROUTED,
	[FTR_DROP_NO_LABEL] = FTR_C_DROP_NO_LABEL,
};

/* Carries out the verdict of ftr_forward(). */
static void dispatch(struct ftr_batch *batch, struct sk_buff *skb, enum ftr_job job)
{
	struct ftr_header *header = ftr_header_of(skb);

	if (job == FTR_JOB_RETURN) {
		ftr_packet_returned(batch, skb);
		return;
	}
	/* This also corrects the packets of version 1 modules, for the rest of their way. */
	if (header->kind != FTR_DATA)
		header->payload_type = FTR_CONTROL_PAYLOAD;
	ftr_output(ftr_cb(skb)->gen, ftr_cb(skb)->neighbor, skb);
}

/* A trace must not report success where data would be dropped. */
static bool trace_met_closed_device(const struct ftr_generation *gen,
				    const struct ftr_header *header)
{
	return header->kind == FTR_TRACE && ftr_accepted(header) &&
	       !netif_running(gen->ftr->dev) &&
	       !memcmp(header->destination, gen->table->address6, sizeof(header->destination));
}

bool ftr_slowpath_step(struct ftr_batch *batch, struct ftr_generation *gen, struct sk_buff *skb)
{
	struct visit visit = {
		.node = { gen->table, &node_ops },
		.batch = batch,
		.gen = gen,
		.skb = skb,
	};
	struct ftr_instance *ftr = batch->ftr;
	struct ftr_verdict verdict;
	enum ftr_job job;
	bool transit;

	/* A repair path changes the header even of a packet that is then delivered here. */
	if (ftr_header_of(skb)->flags & FTR_EXTENDED)
		skb_forward_csum(skb);
	verdict = ftr_forward(&visit.node, ftr_header_of(skb), skb_headlen(skb));
	if (verdict.action == FTR_DELIVER)
		return true;
	skb_forward_csum(skb);
	if (skb->skb_iif)
		skb_clear_tstamp(skb);
	account(ftr, &visit, &verdict);

	if (verdict.action == FTR_CONSUMED) {
		ftr_count(ftr, FTR_C_FETCHES_SERVED);
		consume_skb(skb);
	} else if (trace_met_closed_device(gen, ftr_header_of(skb))) {
		ftr_drop(ftr, skb, FTR_C_DROP_DEVICE_DOWN);
	} else if (verdict.action == FTR_SEND || verdict.action == FTR_RETURNED) {
		job = verdict.action == FTR_SEND ? FTR_JOB_OUTPUT : FTR_JOB_RETURN;
		ftr_cb(skb)->gen = gen;
		ftr_cb(skb)->neighbor = visit.neighbor;
		transit = job == FTR_JOB_OUTPUT && skb->skb_iif &&
			  ftr_header_of(skb)->kind == FTR_DATA;
		ftr_count_many(ftr, FTR_C_FORWARDED, transit);
		/* Queue it behind the reports, so that its source need not hold it. */
		if (visit.reports || visit.fetches)
			ftr_batch_add(batch, skb, job);
		else if (transit && skb->len <= gen->table->params.mtu &&
			 ftr_takes_plainly(visit.neighbor, skb))
			__ftr_output(ftr, visit.neighbor, skb);
		else
			dispatch(batch, skb, job);
	} else {
		ftr_drop(ftr, skb, causes[verdict.action]);
	}
	return false;
}

static void mark_probe(const struct ftr_generation *gen, struct sk_buff *skb)
{
	u32 peer = ftr_peer_by_address6(gen->directory, ftr_header_of(skb)->destination);

	if (peer != FTR_NO_PEER)
		ftr_degraded_mark(gen, peer, skb);
}

static void run_job(struct ftr_batch *batch, struct sk_buff *skb)
{
	const struct ftr_cb *cb = ftr_cb(skb);

	switch (cb->job) {
	case FTR_JOB_ROUTE:
		ftr_route_packet(batch, skb);
		break;
	case FTR_JOB_PROBE:
		mark_probe(cb->gen, skb);
		fallthrough;
	case FTR_JOB_STEP:
		/* This node's own packet must not be for this node. */
		if (ftr_slowpath_step(batch, cb->gen, skb))
			ftr_drop(batch->ftr, skb, FTR_C_DROP_LOOP);
		break;
	default:
		dispatch(batch, skb, cb->job);
	}
}

void ftr_slowpath_run(struct ftr_batch *batch)
{
	struct sk_buff *skb;

	lockdep_assert_in_softirq();
	while ((skb = __skb_dequeue(&batch->queue))) {
		run_job(batch, skb);
		batch->jobs_done++;
		if (ftr_batch_overdue(batch))
			break;
		if (batch->more_ready && skb_queue_empty(&batch->queue)) {
			/* The unlock refills the batch. */
			ftr_sources_lock(batch);
			ftr_sources_unlock(batch);
		}
	}
	if (skb_queue_empty(&batch->queue))
		return;
	ftr_sources_lock(batch);
	ftr_hold_defer(batch);
	ftr_sources_unlock(batch);
	while ((skb = __skb_dequeue(&batch->queue)))
		run_job(batch, skb);
}

void ftr_slowpath_enter(struct ftr_batch *batch, struct ftr_instance *ftr)
	__acquires(&ftr->source_lock) __acquires(RCU_BH)
{
	ftr_batch_init(batch, ftr);
	rcu_read_lock_bh();
	ftr_sources_lock(batch);
}

void ftr_slowpath_exit(struct ftr_batch *batch)
	__releases(&batch->ftr->source_lock) __releases(RCU_BH)
{
	ftr_sources_unlock(batch);
	ftr_slowpath_run(batch);
	rcu_read_unlock_bh();
}

static void source_timer_expired(struct timer_list *timer)
{
	struct ftr_instance *ftr = container_of(timer, struct ftr_instance, source_timer);
	struct ftr_generation *gen;
	struct ftr_batch batch;

	ftr_slowpath_enter(&batch, ftr);
	ftr_for_each_generation(gen, ftr) {
		ftr_source_tick(gen->source, ftr_now());
		ftr_hold_expire(gen, ftr_now());
	}
	ftr_slowpath_exit(&batch);
}

void ftr_slowpath_init(struct ftr_instance *ftr)
{
	spin_lock_init(&ftr->source_lock);
	timer_setup(&ftr->source_timer, source_timer_expired, 0);
}

/*
 * Takes some of the packets that wait in a retired generation, and returns false if there were
 * none. Its ports are no longer kept up to date, so only those that still need a route survive.
 */
static bool retire_some(struct ftr_generation *gen, struct ftr_batch *batch)
{
	struct sk_buff *skb, *next;
	bool found;

	ftr_hold_resume(gen, batch);
	found = !skb_queue_empty(&batch->queue);
	skb_queue_walk_safe(&batch->queue, skb, next) {
		if (ftr_cb(skb)->job == FTR_JOB_ROUTE &&
		    gen->ftr->dev->reg_state == NETREG_REGISTERED)
			continue;
		__skb_unlink(skb, &batch->queue);
		ftr_drop(gen->ftr, skb, FTR_C_DROP_NO_GENERATION);
	}
	return found;
}

void ftr_slowpath_retire(struct ftr_generation *gen)
{
	struct ftr_batch batch;
	bool found;

	do {
		ftr_slowpath_enter(&batch, gen->ftr);
		ftr_hold_expire(gen, U64_MAX);
		found = retire_some(gen, &batch);
		ftr_slowpath_exit(&batch);
		cond_resched();
	} while (found);
}
