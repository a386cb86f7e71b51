// SPDX-License-Identifier: GPL-2.0-only
#include "core/source/probe.h"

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

void ftr_round_stop(struct ftr_source *source, struct ftr_detour *detour)
{
	ftr_climb_reset(source, &detour->probe);
	ftr_route_free(source, detour->trial);
	ftr_route_free(source, detour->best);
	detour->trial = NULL;
	detour->best = NULL;
	detour->phase = FTR_RESTING;
}

static bool same_way(const struct ftr_route *a, const struct ftr_route *b)
{
	size_t fixed = sizeof(struct ftr_header);

	return a->len == b->len && ftr_route_header(a)->tree == ftr_route_header(b)->tree &&
	       !memcmp(a->header + fixed, b->header + fixed, a->len - fixed);
}

static void finish(struct ftr_source *source, struct ftr_detour *detour)
{
	bool busy = source->now < detour->last_used + IDLE_PERIOD_MS;

	if (detour->best && !same_way(detour->best, source->destinations[detour->peer].route)) {
		ftr_set_route(source, detour->peer, detour->best);
		detour->best = NULL;
	}
	ftr_round_stop(source, detour);
	detour->due = source->now + (busy ? BUSY_PERIOD_MS : IDLE_PERIOD_MS);
}

void ftr_round_advance(struct ftr_source *source, struct ftr_detour *detour)
{
	ftr_route_free(source, detour->trial);
	detour->trial = NULL;
	/* If there is no way, the data will find that out for itself. */
	if (ftr_climb_plan(source, detour->peer, &detour->probe, &detour->trial) == FTR_ROUTE_FOUND)
		ftr_probe_send(source, &detour->probe, detour->trial);
	else
		finish(source, detour);
}

void ftr_round_start(struct ftr_source *source, struct ftr_detour *detour)
{
	detour->phase = FTR_CLIMBING;
	ftr_round_advance(source, detour);
}

void ftr_round_timeout(struct ftr_source *source, struct ftr_detour *detour)
{
	if (!ftr_probe_send(source, &detour->probe, detour->trial))
		finish(source, detour);
}

static bool arrived(struct ftr_source *source, struct ftr_detour *detour, u64 length)
{
	if (detour->phase == FTR_CLIMBING) {
		if (!detour->probe.count)
			return true;
		/* The data goes on from here if its next route fails, be that a spare tree's. */
		detour->probe.wanted = NULL;
		if (!ftr_climb_copy(source, &detour->data, &detour->probe)) {
			finish(source, detour);
			return false;
		}
		detour->stale = true;
		detour->restarted = false;
		detour->phase = FTR_TRYING_SPARES;
	}
	if (!detour->best || length < detour->best_length) {
		ftr_route_free(source, detour->best);
		detour->best = detour->trial;
		detour->best_length = length;
		detour->trial = NULL;
	}
	if (ftr_climb_next_spare(source, detour->peer, &detour->probe))
		ftr_round_advance(source, detour);
	else
		finish(source, detour);
	return false;
}

bool ftr_round_returned(struct ftr_source *source, struct ftr_detour *detour,
			const struct ftr_header *header)
{
	const struct ftr_probe *probe = ftr_payload(header);

	if (header->flags & FTR_ARRIVED)
		return arrived(source, detour, be64_to_cpu(probe->length));
	switch (ftr_climb_learn(source, detour->peer, &detour->probe, header)) {
	case FTR_PLAN_AGAIN:
		ftr_round_advance(source, detour);
		break;
	case FTR_WANT_LABEL:
		ftr_probe_send(source, &detour->probe, detour->trial);
		break;
	case FTR_GIVE_UP:
		finish(source, detour);
		break;
	case FTR_STILL_WAITING:
		break;
	}
	return false;
}
