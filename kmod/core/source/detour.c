// SPDX-License-Identifier: GPL-2.0-only
#include "core/source/detour.h"
#include "core/source/owners.h"
#include "core/source/probe.h"

/* Packets are refused for this long. The next one then starts a new climb. */
#define REFUSAL_MS	200
#define IDLE_MS		10000

/* A detour is charged in advance for its usual routes: the data's, a trial and a witness. */
static size_t detour_charge(const struct ftr_source *source)
{
	return 3 * (size_t)source->table->params.header_bytes;
}

static void append(struct ftr_source *source, struct ftr_detour *detour)
{
	detour->next = NULL;
	detour->link = source->detours_end;
	*source->detours_end = detour;
	source->detours_end = &detour->next;
}

static void detach(struct ftr_source *source, struct ftr_detour *detour)
{
	*detour->link = detour->next;
	if (detour->next)
		detour->next->link = detour->link;
	else
		source->detours_end = detour->link;
}

void ftr_detours_rotate(struct ftr_source *source, struct ftr_detour *first)
{
	struct ftr_detour **before = first->link;

	if (first == source->detours)
		return;
	*source->detours_end = source->detours;
	source->detours->link = source->detours_end;
	*before = NULL;
	source->detours_end = before;
	source->detours = first;
	first->link = &source->detours;
}

static void settle(struct ftr_source *source, struct ftr_detour *detour,
		   enum ftr_route_status status, struct ftr_route *route)
{
	bool held = detour->status == FTR_ROUTE_PENDING;

	detour->status = status;
	detour->noticed = false;
	detour->last_used = source->now;
	detour->due = source->now + (status == FTR_ROUTE_FOUND ? FTR_TICK_MS : REFUSAL_MS);
	ftr_set_route(source, detour->peer, route);
	if (ftr_is_refusal(status))
		ftr_owners_changed(source, detour->peer, true);
	if (held)
		source->ops->release(source->context, detour->peer);
}

static void plan(struct ftr_source *source, struct ftr_detour *detour)
{
	struct ftr_route *route = NULL;
	enum ftr_route_status status = ftr_climb_plan(source, detour->peer, &detour->data, &route);

	/* Faults from before this attempt may have healed: look again before refusing. */
	if (status != FTR_ROUTE_FOUND && detour->stale && !detour->restarted) {
		detour->restarted = true;
		ftr_climb_reset(source, &detour->data);
		status = ftr_climb_plan(source, detour->peer, &detour->data, &route);
	}
	settle(source, detour, status, route);
	/* The node may be alive after all. Probes go on link by link to find out. */
	if (detour->data.presumed.refused)
		ftr_round_start(source, detour);
}

struct ftr_detour *ftr_detour_start(struct ftr_source *source, u32 peer)
{
	struct ftr_detour *detour;

	if (detour_charge(source) > FTR_MAX_LEARNED_BYTES - source->learned_bytes)
		return NULL;
	source->learned_bytes += detour_charge(source);
	detour = ftr_learned_alloc(source, sizeof(*detour));
	if (!detour) {
		source->learned_bytes -= detour_charge(source);
		return NULL;
	}
	detour->peer = peer;
	source->destinations[peer].detour = detour;
	source->detour_count++;
	append(source, detour);
	plan(source, detour);
	return detour;
}

void ftr_detour_free(struct ftr_source *source, struct ftr_detour *detour)
{
	ftr_round_stop(source, detour);
	ftr_climb_reset(source, &detour->data);
	detach(source, detour);
	source->destinations[detour->peer].detour = NULL;
	ftr_owners_changed(source, detour->peer, false);
	source->detour_count--;
	source->learned_bytes -= detour_charge(source);
	ftr_learned_free(source, detour, sizeof(*detour));
}

void ftr_detour_end(struct ftr_source *source, struct ftr_detour *detour)
{
	settle(source, detour, FTR_ROUTE_FOUND, NULL);
	ftr_detour_free(source, detour);
}

void ftr_detour_returned(struct ftr_source *source, struct ftr_detour *detour,
			 const struct ftr_header *header)
{
	/* This probe asked for a label by the data's route. It arrived, so the link has healed. */
	if (header->flags & FTR_ARRIVED) {
		if (detour->status == FTR_ROUTE_PENDING)
			ftr_detour_end(source, detour);
		return;
	}
	ftr_round_stop(source, detour);
	ftr_samples_add(&detour->samples, header);
	if (detour->status == FTR_ROUTE_FOUND && detour->data.count && !ftr_attempts(header))
		detour->stale = true;
	switch (ftr_climb_learn(source, detour->peer, &detour->data, header)) {
	case FTR_PLAN_AGAIN:
		plan(source, detour);
		break;
	case FTR_WANT_LABEL:
		detour->status = FTR_ROUTE_PENDING;
		detour->data.deadline = source->now + FTR_TICK_MS;
		source->ops->publish(source->context, detour->peer, NULL);
		break;
	case FTR_GIVE_UP:
		settle(source, detour, FTR_ROUTE_UNDECIDED, NULL);
		break;
	case FTR_STILL_WAITING:
		break;
	}
}

void ftr_detour_noticed(struct ftr_source *source, struct ftr_detour *detour,
			const struct ftr_header *notice)
{
	if (detour->status != FTR_ROUTE_FOUND || detour->noticed)
		return;
	ftr_round_stop(source, detour);
	ftr_samples_add(&detour->samples, notice);
	detour->noticed = true;
	detour->due = source->now;
}

bool ftr_detour_label_came(struct ftr_source *source, struct ftr_detour *detour,
			   const struct ftr_fault *fault)
{
	if (detour->data.wanted == fault)
		plan(source, detour);
	else if (detour->probe.wanted == fault)
		ftr_round_label_came(source, detour);
	else
		return false;
	return true;
}

/* The label may have come when more detours were waiting for it than could be served at once. */
static void tick_holding(struct ftr_source *source, struct ftr_detour *detour, unsigned int *plans)
{
	if (!*plans)
		return;
	if (!ftr_fault_ready(detour->data.wanted)) {
		if (source->now < detour->data.deadline ||
		    ftr_probe_send(source, &detour->data, source->destinations[detour->peer].route))
			return;
		detour->data.stage++;
	}
	--*plans;
	plan(source, detour);
}

void ftr_detour_tick(struct ftr_source *source, struct ftr_detour *detour,
		     struct ftr_budget *budget)
{
	struct ftr_route *route = source->destinations[detour->peer].route;

	if (route && READ_ONCE(route->used)) {
		WRITE_ONCE(route->used, false);
		detour->last_used = source->now;
		detour->used = true;
	}
	if (detour->status == FTR_ROUTE_PENDING) {
		tick_holding(source, detour, &budget->plans);
	} else if (detour->phase != FTR_RESTING) {
		if (source->now >= detour->probe.deadline)
			ftr_round_timeout(source, detour);
	} else if (source->now >= (route ? detour->last_used + IDLE_MS : detour->due)) {
		ftr_detour_end(source, detour);
	} else if (route && detour->used && source->now >= detour->due && budget->rounds) {
		budget->rounds--;
		ftr_round_start(source, detour);
		/* Move it to the back, so that detours that had to wait come first next time. */
		detach(source, detour);
		append(source, detour);
	}
}
