// SPDX-License-Identifier: GPL-2.0-only
/*
 * A round of probes makes the whole climb afresh, beside the data, and then
 * tries each spare tree. Probes measure their way, and the shortest route that
 * arrived replaces the data's. So healed links come back into use.
 */
#include "source_state.h"

#define BUSY_PERIOD_MS	500
#define IDLE_PERIOD_MS	1000

/* Each wait is twice the last. All those for one label come to less than FTR_HOLD_MS. */
#define ASK_WAIT_MS	40
#define ASK_TRIES	5
#define PROBE_WAIT_MS	200
#define PROBE_TRIES	4

static_assert(FTR_TICK_MS * (ASK_TRIES + 2) + (ASK_WAIT_MS << ASK_TRIES) < FTR_HOLD_MS,
	      "asking must end before a held packet expires");

bool ftr_probe_send(struct ftr_source *source, struct ftr_climb *climb,
		    const struct ftr_route *route)
{
	unsigned int len = route->len + sizeof(struct ftr_probe);
	u64 wait = climb->wanted ? ASK_WAIT_MS : PROBE_WAIT_MS;
	struct ftr_header *header;
	u8 *bytes;

	if (climb->tries >= (climb->wanted ? ASK_TRIES : PROBE_TRIES))
		return false;
	climb->deadline = source->now + (wait << climb->tries++);
	bytes = source->ops->spawn(source->context, len);
	if (!bytes)
		return true;	/* as good as lost on the way */
	memcpy(bytes, route->header, route->len);
	memset(bytes + route->len, 0, sizeof(struct ftr_probe));
	header = (struct ftr_header *)bytes;
	ftr_set_len(header, len);
	header->kind = FTR_PROBE;
	/* Most rounds meet faults whose labels the source still has. */
	header->flags = climb->wanted ? 0 : FTR_QUIET;
	return true;
}

void ftr_round_stop(struct ftr_source *source, struct ftr_flow *flow)
{
	ftr_climb_reset(source, &flow->probe);
	ftr_route_free(source, flow->trial);
	ftr_route_free(source, flow->best);
	flow->trial = NULL;
	flow->best = NULL;
	flow->phase = FTR_RESTING;
}

static bool same_way(const struct ftr_route *a, const struct ftr_route *b)
{
	size_t fixed = sizeof(struct ftr_header);

	return a->len == b->len && ftr_route_header(a)->tree == ftr_route_header(b)->tree &&
	       !memcmp(a->header + fixed, b->header + fixed, a->len - fixed);
}

static void finish(struct ftr_source *source, struct ftr_flow *flow)
{
	bool busy = source->now < flow->last_used + IDLE_PERIOD_MS;

	if (flow->best && !same_way(flow->best, source->destinations[flow->peer].route)) {
		ftr_set_route(source, flow->peer, flow->best);
		flow->best = NULL;
	}
	ftr_round_stop(source, flow);
	flow->due = source->now + (busy ? BUSY_PERIOD_MS : IDLE_PERIOD_MS);
}

void ftr_round_advance(struct ftr_source *source, struct ftr_flow *flow)
{
	ftr_route_free(source, flow->trial);
	flow->trial = NULL;
	/* If there is no way, the data will find that out for itself. */
	if (ftr_climb_plan(source, flow->peer, &flow->probe, &flow->trial) == FTR_FATE_SEND)
		ftr_probe_send(source, &flow->probe, flow->trial);
	else
		finish(source, flow);
}

void ftr_round_start(struct ftr_source *source, struct ftr_flow *flow)
{
	flow->phase = FTR_CLIMBING;
	ftr_round_advance(source, flow);
}

void ftr_round_timeout(struct ftr_source *source, struct ftr_flow *flow)
{
	if (!ftr_probe_send(source, &flow->probe, flow->trial))
		finish(source, flow);
}

static void arrived(struct ftr_source *source, struct ftr_flow *flow, u64 length)
{
	if (flow->phase == FTR_CLIMBING) {
		if (!flow->probe.count) {
			ftr_flow_end(source, flow);
			return;
		}
		/* The data goes on from here if its next route fails, be that a spare tree's. */
		flow->probe.wanted = NULL;
		if (!ftr_climb_copy(source, &flow->data, &flow->probe)) {
			finish(source, flow);
			return;
		}
		flow->inherited = true;
		flow->doubted = false;
		flow->phase = FTR_TRYING_SPARES;
	}
	if (!flow->best || length < flow->best_length) {
		ftr_route_free(source, flow->best);
		flow->best = flow->trial;
		flow->best_length = length;
		flow->trial = NULL;
	}
	if (ftr_climb_next_spare(source, flow->peer, &flow->probe))
		ftr_round_advance(source, flow);
	else
		finish(source, flow);
}

void ftr_round_returned(struct ftr_source *source, struct ftr_flow *flow,
			const struct ftr_header *header)
{
	const struct ftr_probe *probe = ftr_payload(header);

	if (header->flags & FTR_ARRIVED) {
		arrived(source, flow, be64_to_cpu(probe->length));
		return;
	}
	switch (ftr_climb_learn(source, flow->peer, &flow->probe, header)) {
	case FTR_PLAN_AGAIN:
		ftr_round_advance(source, flow);
		break;
	case FTR_WANT_LABEL:
		ftr_probe_send(source, &flow->probe, flow->trial);
		break;
	case FTR_GIVE_UP:
		finish(source, flow);
		break;
	case FTR_STILL_WAITING:
		break;
	}
}
