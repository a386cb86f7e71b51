// SPDX-License-Identifier: GPL-2.0-only
#include "core/source/twin.h"
#include "core/flow.h"
#include "core/source/owners.h"
#include "core/tag.h"
#include "datapath/degraded.h"
#include "datapath/encap.h"
#include "datapath/flow_label.h"
#include "datapath/hold.h"
#include "datapath/icmp.h"
#include "datapath/source.h"
#include "node/events.h"
#include "node/tracepoints.h"

struct allocation {
	struct rcu_head rcu;
	u8 memory[] __aligned(8);
};

static void *source_alloc(void *context, size_t size)
{
	struct allocation *allocation;

	allocation = kmalloc(struct_size(allocation, memory, size), GFP_ATOMIC | __GFP_NOWARN);
	return allocation ? allocation->memory : NULL;
}

static void source_free(void *context, void *memory)
{
	struct allocation *allocation = container_of(memory, struct allocation, memory);

	kfree_rcu(allocation, rcu);
}

static void source_publish(void *context, u32 peer, struct ftr_route *route)
{
	struct ftr_generation *gen = context;

	rcu_assign_pointer(gen->routes[peer].route, route);
}

static void source_release(void *context, u32 peer)
{
	ftr_hold_release(context, peer);
}

static void *source_spawn(void *context, unsigned int len)
{
	struct ftr_generation *gen = context;
	struct sk_buff *skb = ftr_batch_spawn(gen->ftr->batch, gen, len, FTR_JOB_PROBE);

	if (!skb)
		return NULL;
	ftr_count(gen->ftr, FTR_C_PROBES_SENT);
	return skb->data;
}

static void source_fault(void *context, const struct ftr_fault_info *fault, bool learned)
{
	ftr_event_fault(context, fault,
			learned ? FTROUTE_FAULT_STATE_LEARNED : FTROUTE_FAULT_STATE_FORGOTTEN);
}

static bool source_must_yield(void *context)
{
	struct ftr_batch *batch = ((struct ftr_generation *)context)->ftr->batch;

	batch->source_yielded = ftr_batch_age(batch) > FTR_SLICE_NS;
	return batch->source_yielded;
}

const struct ftr_source_ops ftr_kernel_source_ops = {
	.alloc = source_alloc,
	.free = source_free,
	.publish = source_publish,
	.release = source_release,
	.spawn = source_spawn,
	.fault = source_fault,
	.must_yield = source_must_yield,
};

void ftr_sources_lock(struct ftr_batch *batch) __acquires(&batch->ftr->source_lock)
{
	lockdep_assert_in_softirq();
	spin_lock(&batch->ftr->source_lock);
	batch->ftr->batch = batch;
	ftr_batch_age(batch);	/* starts its clock */
}

void ftr_sources_unlock(struct ftr_batch *batch) __releases(&batch->ftr->source_lock)
{
	struct ftr_instance *ftr = batch->ftr;
	struct ftr_generation *gen;

	batch->more_ready = false;
	ftr_for_each_generation(gen, ftr) {
		if (!skb_queue_empty(&gen->hold.ready) && !ftr_batch_overdue(batch))
			ftr_hold_resume(gen, batch);
		batch->more_ready |= !skb_queue_empty(&gen->hold.ready);
		if (batch->source_yielded || batch->more_ready)
			timer_reduce(&ftr->source_timer, jiffies);
		else if (ftr->held_packets || ftr_source_busy(gen->source))
			timer_reduce(&ftr->source_timer, jiffies + msecs_to_jiffies(FTR_TICK_MS));
	}
	ftr->batch = NULL;
	spin_unlock(&ftr->source_lock);
}

static void give_up(struct ftr_instance *ftr, struct sk_buff *skb, enum ftr_counter cause)
{
	if (ftr_cb(skb)->kind == FTR_TRACE) {
		ftr_event_trace(ftr_cb(skb)->gen, skb->data, skb->len,
				cause == FTR_C_DROP_UNREACHABLE ? FTROUTE_OUTCOME_UNREACHABLE :
								  FTROUTE_OUTCOME_UNDECIDED);
		consume_skb(skb);
	} else if (ftr_cb(skb)->flow) {
		/* The sender's next packet is refused before it is split, and gets the error. */
		ftr_drop(ftr, skb, cause);
	} else {
		ftr_drop_unreachable(ftr, skb, cause);
	}
}

/* A prefix has another number in each generation, or may be shared in only one. */
static bool follow_prefix(struct ftr_instance *ftr, struct ftr_cb *cb)
{
	const struct ftr_shared *shared = &cb->gen->directory->shared;
	const struct ftr_prefix *prefix = &shared->prefixes[cb->tagging.number].prefix;
	struct ftr_generation *active = ftr_active(ftr);
	u32 number = active ? ftr_shared_find(&active->directory->shared, prefix) : FTR_NOT_SHARED;

	if (number == FTR_NOT_SHARED)
		return cb->gen == ftr_generation_by_id(ftr, cb->gen->id);
	cb->gen = active;
	cb->tagging.number = number;
	return true;
}

/* Moves a packet to the generation that a new one for its peer would take. */
static bool follow_generation(struct ftr_instance *ftr, struct ftr_cb *cb)
{
	struct ftr_address address = { .ipv6 = true };

	if (cb->gen == ftr_active(ftr))
		return true;
	if (cb->tagging.shared)
		return follow_prefix(ftr, cb);
	/* A trace may have been sent to test a generation that is not active. */
	if (cb->kind == FTR_TRACE && cb->gen == ftr_generation_by_id(ftr, cb->gen->id))
		return true;
	address.bytes = cb->gen->directory->peers[cb->peer].address6;
	return ftr_find_peer(ftr, address, &cb->gen, &cb->peer);
}

/* Degraded ports are used only if there is no other way, and no other owner. */
static enum ftr_route_status route_to_peer(const struct ftr_cb *cb, u64 now,
					   struct ftr_route **route)
{
	enum ftr_route_status status = ftr_source_route(cb->gen->source, cb->peer, now, route);

	if (ftr_is_refusal(status) && (!cb->tagging.shared || cb->tagging.last) &&
	    ftr_degraded_allow(cb->gen, cb->peer))
		status = ftr_source_route(cb->gen->source, cb->peer, now, route);
	return status;
}

static enum ftr_route_status route_to_owner(struct sk_buff *skb, u64 now, struct ftr_route **route)
{
	enum ftr_route_status status = FTR_ROUTE_UNREACHABLE;
	struct ftr_cb *cb = ftr_cb(skb);
	u32 flow = be32_to_cpu(cb->flow) & FTR_MAX_FLOW;
	struct ftr_pick pick;

	if (cb->kind == FTR_DATA && !cb->flow)
		flow = ftr_flow_label(cb->gen->ftr, skb);
	while (ftr_owner_choose(cb->gen->source, cb->tagging.number, flow, now, &pick)) {
		cb->peer = pick.peer;
		cb->tagging.last = pick.last;
		status = route_to_peer(cb, now, route);
		if (!ftr_is_refusal(status))
			break;
		ftr_owner_refused(cb->gen->source, cb->tagging.number, pick.peer);
	}
	return status;
}

/* Asks the source for a route. If it returns no cause and no *@route, the packet is now held. */
static enum ftr_counter ask(struct ftr_batch *batch, struct sk_buff *skb, struct ftr_route **route)
{
	const struct ftr_cb *cb = ftr_cb(skb);
	enum ftr_counter cause = FTR_NO_DROP;
	enum ftr_route_status status;
	struct ftr_route *found = NULL;
	u64 now;

	ftr_sources_lock(batch);
	now = ftr_now();
	status = cb->tagging.shared ? route_to_owner(skb, now, &found) :
				      route_to_peer(cb, now, &found);
	switch (status) {
	case FTR_ROUTE_FOUND:
		*route = found;
		break;
	case FTR_ROUTE_PENDING:
		if (cb->deadline && cb->deadline <= now)
			cause = FTR_C_DROP_HOLD_EXPIRED;
		else if (!ftr_hold_add(skb, now))
			cause = FTR_C_DROP_HOLD_FULL;
		break;
	case FTR_ROUTE_UNREACHABLE:
		cause = FTR_C_DROP_UNREACHABLE;
		break;
	case FTR_ROUTE_UNDECIDED:
		cause = FTR_C_DROP_UNDECIDED;
		break;
	case FTR_ROUTE_NO_MEMORY:
		cause = FTR_C_DROP_NO_MEMORY;
		break;
	}
	ftr_sources_unlock(batch);
	return cause;
}

static bool encapsulate(struct ftr_instance *ftr, struct sk_buff *skb,
			const struct ftr_route *route)
{
	const struct ftr_cb *cb = ftr_cb(skb);

	if (cb->kind == FTR_TRACE)
		return ftr_encapsulate_trace(ftr, skb, route, cb->flow);
	if (cb->flow)
		return ftr_encapsulate_fragment(ftr, skb, route, cb->flow);
	return ftr_encapsulate(ftr, skb, route);
}

void ftr_route_packet(struct ftr_batch *batch, struct sk_buff *skb)
{
	struct ftr_instance *ftr = batch->ftr;
	struct ftr_cb *cb = ftr_cb(skb);
	struct ftr_route *route = NULL;
	enum ftr_counter cause;

	cause = follow_generation(ftr, cb) ? ask(batch, skb, &route) : FTR_C_DROP_NO_PEER;
	if (cause == FTR_C_DROP_HOLD_FULL || cause == FTR_C_DROP_NO_MEMORY)
		ftr_drop(ftr, skb, cause);
	else if (cause)
		give_up(ftr, skb, cause);
	if (!route || !encapsulate(ftr, skb, route))
		return;
	ftr_degraded_mark(cb->gen, cb->peer, skb);
	if (cb->attempts) {
		ftr_header_of(skb)->attempts = cpu_to_be16(cb->attempts);
		if (cb->kind == FTR_DATA)
			ftr_count(ftr, FTR_C_RESENT);
		trace_ftroute_resend(ftr, ftr_header_of(skb));
	}
	if ((!cb->twin.stream || ftr_add_twin_id(ftr, skb, cb->twin)) &&
	    ftr_tag(ftr, skb, cb->tagging))
		ftr_batch_add(batch, skb, FTR_JOB_STEP);
}

/* Takes the header off data or a trace that has been turned or declined, for another attempt. */
static void try_again(struct ftr_batch *batch, struct sk_buff *skb, u32 peer, bool futile)
{
	const struct ftr_header *header = ftr_header_of(skb);
	unsigned int attempts = ftr_attempts(header) + 1;
	const struct ftr_tag *tag = ftr_find_tag(header);
	struct ftr_cb *cb = ftr_cb(skb);

	*cb = (struct ftr_cb){ .gen = cb->gen, .peer = peer, .kind = header->kind };
	cb->twin = ftr_twin_id(header);
	if (tag && be32_to_cpu(tag->number) < cb->gen->directory->shared.count)
		cb->tagging = (struct ftr_tagging){ true, false, be32_to_cpu(tag->number) };
	if (cb->kind == FTR_TRACE) {
		cb->flow = header->flow;
		__skb_pull(skb, ftr_header_len(header));
	} else if (ftr_is_fragment(header) && !skb_is_gso(skb)) {
		cb->flow = header->flow;
		skb->ip_summed = CHECKSUM_NONE;
		__skb_pull(skb, ftr_header_len(header));
	} else if (!ftr_decapsulate(batch->ftr, skb)) {
		return;
	}
	if (futile || attempts >= FTR_MAX_ATTEMPTS) {
		give_up(batch->ftr, skb, futile ? FTR_C_DROP_UNDECIDED : FTR_C_DROP_ATTEMPTS);
		return;
	}
	cb->attempts = attempts;
	ftr_batch_add(batch, skb, FTR_JOB_ROUTE);
}

/* Tells the source what the packet has met. */
static enum ftr_receipt learn(struct ftr_generation *gen, const struct sk_buff *skb, u32 *peer)
{
	const struct ftr_header *header = ftr_header_of(skb);

	if (header->flags & FTR_MET_DEGRADED) {
		*peer = ftr_peer_by_address6(gen->directory, header->destination);
		if (*peer != FTR_NO_PEER && !ftr_degraded_met(gen, *peer))
			return FTR_TAKEN;
	}
	return ftr_source_receive(gen->source, header, skb_headlen(skb), ftr_now(), peer);
}

void ftr_packet_returned(struct ftr_batch *batch, struct sk_buff *skb)
{
	const struct ftr_header *header = ftr_header_of(skb);
	struct ftr_generation *gen = ftr_cb(skb)->gen;
	struct ftr_instance *ftr = batch->ftr;
	enum ftr_receipt receipt;
	u32 peer;

	trace_ftroute_return(ftr, header);
	ftr_sources_lock(batch);
	receipt = learn(gen, skb, &peer);
	ftr_sources_unlock(batch);

	if (receipt == FTR_INVALID) {
		ftr_drop(ftr, skb, FTR_C_DROP_UNEXPECTED);
	} else if (header->kind == FTR_REPORT || header->kind == FTR_PROBE) {
		ftr_count(ftr, header->kind == FTR_REPORT ? FTR_C_REPORTS_RECEIVED :
							    FTR_C_PROBES_RETURNED);
		consume_skb(skb);
	} else if (header->kind == FTR_NOTICE) {
		ftr_count(ftr, FTR_C_NOTICES_RECEIVED);
		consume_skb(skb);
	} else if (ftr_accepted(header)) {
		ftr_event_trace(gen, ftr_payload(header), skb->len - ftr_header_len(header),
				FTROUTE_OUTCOME_DELIVERED);
		consume_skb(skb);
	} else {
		if (header->kind == FTR_DATA)
			ftr_count(ftr, FTR_C_RETURNED);
		try_again(batch, skb, peer, receipt == FTR_NO_ROOM);
	}
}
