// SPDX-License-Identifier: GPL-2.0-only
/* A destination whose packets have met a fault: the climb that its data makes. */
#include "source_state.h"

/* A refusal stands this long; the next packet then starts afresh. */
#define REFUSAL_MS	200
#define IDLE_MS		10000

/* Its routes are charged to a flow in advance, at their usual size. */
static size_t flow_charge(const struct ftr_source *source)
{
	return 2 * (size_t)source->table->params.header_bytes;
}

void ftr_route_free(struct ftr_source *source, struct ftr_route *route)
{
	if (route)
		source->ops->free(source->context, route);
}

void ftr_set_route(struct ftr_source *source, u32 peer, struct ftr_route *route)
{
	struct ftr_route *old = source->destinations[peer].route;

	source->destinations[peer].route = route;
	source->ops->publish(source->context, peer, route);
	ftr_route_free(source, old);
}

static void append(struct ftr_source *source, struct ftr_flow *flow)
{
	flow->next = NULL;
	flow->link = source->flows_end;
	*source->flows_end = flow;
	source->flows_end = &flow->next;
}

static void detach(struct ftr_source *source, struct ftr_flow *flow)
{
	*flow->link = flow->next;
	if (flow->next)
		flow->next->link = flow->link;
	else
		source->flows_end = flow->link;
}

static void settle(struct ftr_source *source, struct ftr_flow *flow, enum ftr_fate fate,
		   struct ftr_route *route)
{
	bool held = flow->fate == FTR_FATE_HOLD;

	flow->fate = fate;
	flow->last_used = source->now;
	flow->due = source->now + (fate == FTR_FATE_SEND ? FTR_TICK_MS : REFUSAL_MS);
	ftr_set_route(source, flow->peer, route);
	if (held)
		source->ops->release(source->context, flow->peer);
}

static void plan(struct ftr_source *source, struct ftr_flow *flow)
{
	struct ftr_route *route = NULL;
	enum ftr_fate fate = ftr_climb_plan(source, flow->peer, &flow->data, &route);

	/* Faults from before this attempt may have healed: look again before refusing. */
	if (fate != FTR_FATE_SEND && flow->inherited && !flow->doubted) {
		flow->doubted = true;
		ftr_climb_reset(source, &flow->data);
		fate = ftr_climb_plan(source, flow->peer, &flow->data, &route);
	}
	settle(source, flow, fate, route);
}

struct ftr_flow *ftr_flow_start(struct ftr_source *source, u32 peer)
{
	struct ftr_flow *flow;

	if (flow_charge(source) > FTR_MAX_LEARNED_BYTES - source->learned_bytes)
		return NULL;
	source->learned_bytes += flow_charge(source);
	flow = ftr_learned_alloc(source, sizeof(*flow));
	if (!flow) {
		source->learned_bytes -= flow_charge(source);
		return NULL;
	}
	flow->peer = peer;
	source->destinations[peer].flow = flow;
	source->flow_count++;
	append(source, flow);
	plan(source, flow);
	return flow;
}

void ftr_flow_free(struct ftr_source *source, struct ftr_flow *flow)
{
	ftr_round_stop(source, flow);
	ftr_climb_reset(source, &flow->data);
	detach(source, flow);
	source->destinations[flow->peer].flow = NULL;
	source->flow_count--;
	source->learned_bytes -= flow_charge(source);
	ftr_learned_free(source, flow, sizeof(*flow));
}

void ftr_flow_end(struct ftr_source *source, struct ftr_flow *flow)
{
	settle(source, flow, FTR_FATE_SEND, NULL);
	ftr_flow_free(source, flow);
}

void ftr_flow_returned(struct ftr_source *source, struct ftr_flow *flow,
		       const struct ftr_header *header)
{
	/* Only a probe that asked for a label arrives by the data's route: the link has healed. */
	if (header->flags & FTR_ARRIVED) {
		if (flow->fate == FTR_FATE_HOLD)
			ftr_flow_end(source, flow);
		return;
	}
	ftr_round_stop(source, flow);
	if (flow->fate == FTR_FATE_SEND && flow->data.count && !header->attempts)
		flow->inherited = true;
	switch (ftr_climb_learn(source, flow->peer, &flow->data, header)) {
	case FTR_PLAN_AGAIN:
		plan(source, flow);
		break;
	case FTR_WANT_LABEL:
		flow->fate = FTR_FATE_HOLD;
		flow->data.deadline = source->now + FTR_TICK_MS;
		source->ops->publish(source->context, flow->peer, NULL);
		break;
	case FTR_GIVE_UP:
		settle(source, flow, FTR_FATE_UNDECIDED, NULL);
		break;
	case FTR_STILL_WAITING:
		break;
	}
}

bool ftr_flow_label_came(struct ftr_source *source, struct ftr_flow *flow,
			 const struct ftr_fault *fault)
{
	if (flow->data.wanted == fault)
		plan(source, flow);
	else if (flow->probe.wanted == fault)
		ftr_round_advance(source, flow);
	else
		return false;
	return true;
}

/* The label may have come when more flows were waiting for it than could be served at once. */
static void tick_holding(struct ftr_source *source, struct ftr_flow *flow, unsigned int *plans)
{
	if (!*plans)
		return;
	if (!ftr_fault_ready(flow->data.wanted)) {
		if (source->now < flow->data.deadline ||
		    ftr_probe_send(source, &flow->data, source->destinations[flow->peer].route))
			return;
		flow->data.stage++;
	}
	--*plans;
	plan(source, flow);
}

void ftr_flow_tick(struct ftr_source *source, struct ftr_flow *flow, struct ftr_budget *budget)
{
	struct ftr_route *route = source->destinations[flow->peer].route;

	if (route && READ_ONCE(route->used)) {
		WRITE_ONCE(route->used, false);
		flow->last_used = source->now;
	}
	if (flow->fate == FTR_FATE_HOLD) {
		tick_holding(source, flow, &budget->plans);
	} else if (source->now >= (route ? flow->last_used + IDLE_MS : flow->due)) {
		ftr_flow_end(source, flow);
	} else if (flow->phase != FTR_RESTING) {
		if (source->now >= flow->probe.deadline)
			ftr_round_timeout(source, flow);
	} else if (route && source->now >= flow->due && budget->rounds) {
		budget->rounds--;
		ftr_round_start(source, flow);
		/* Those that had to wait come first next time. */
		detach(source, flow);
		append(source, flow);
	}
}
