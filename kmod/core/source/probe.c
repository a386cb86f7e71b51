// SPDX-License-Identifier: GPL-2.0-only
#include "core/source/owners.h"
#include "core/source/probe.h"

#define PERIOD_MS	500

/* Not every dead link has a witness if there are many, so some rounds are then full ones. */
#define CHECKS_PER_CLIMB 16

/* A spare tree that leads into this many faults, and more than f, is passed over. */
#define SPARE_TURNS	8U

/* Each wait is twice as long as the one before. */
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
	/* Probes are sent to find faults, so they are not repaired. */
	header->attempts = 0;
	/* Most rounds meet faults whose labels the source still has. */
	header->flags = climb->wanted ? 0 : FTR_QUIET;
	return true;
}

static void rest(struct ftr_source *source, struct ftr_detour *detour)
{
	ftr_climb_reset(source, &detour->probe);
	ftr_route_free(source, detour->trial);
	ftr_route_free(source, detour->best);
	detour->trial = NULL;
	detour->best = NULL;
	detour->phase = FTR_RESTING;
}

void ftr_round_stop(struct ftr_source *source, struct ftr_detour *detour)
{
	rest(source, detour);
	while (detour->witness_count)
		ftr_route_free(source, detour->witnesses[--detour->witness_count].route);
}

static bool same_way(const struct ftr_route *a, const struct ftr_route *b)
{
	size_t fixed = sizeof(struct ftr_header);

	return b && a->len == b->len && ftr_route_header(a)->tree == ftr_route_header(b)->tree &&
	       !memcmp(a->header + fixed, b->header + fixed, a->len - fixed);
}

static void finish(struct ftr_source *source, struct ftr_detour *detour)
{
	bool found = detour->best;

	if (found && !same_way(detour->best, source->destinations[detour->peer].route)) {
		ftr_set_route(source, detour->peer, detour->best);
		detour->best = NULL;
		detour->status = FTR_ROUTE_FOUND;
		detour->noticed = false;
	}
	if (found && detour->length != detour->best_length) {
		detour->length = detour->best_length;
		ftr_owners_changed(source, detour->peer, false);
	}
	if (found)
		rest(source, detour);
	else
		ftr_round_stop(source, detour);
	detour->due = source->now + PERIOD_MS;
}

static void advance(struct ftr_source *source, struct ftr_detour *detour)
{
	ftr_route_free(source, detour->trial);
	detour->trial = NULL;
	/* If there is no route, the data finds that out for itself. */
	if (ftr_climb_plan(source, detour->peer, &detour->probe, &detour->trial) == FTR_ROUTE_FOUND)
		ftr_probe_send(source, &detour->probe, detour->trial);
	else
		finish(source, detour);
}

static void start_climb(struct ftr_source *source, struct ftr_detour *detour)
{
	ftr_round_stop(source, detour);
	detour->phase = FTR_CLIMBING;
	detour->probe.probing = true;
	ftr_samples_rewind(&detour->samples);
	detour->probe.flow = ftr_samples_flow(&detour->samples);
	detour->probe.keeps_spreading = detour->samples.count < FTR_MAX_SAMPLES;
	detour->checks = 0;
	advance(source, detour);
}

static void check_witness(struct ftr_source *source, struct ftr_detour *detour, u8 witness)
{
	if (witness == detour->witness_count) {
		rest(source, detour);
		detour->due = source->now + PERIOD_MS;
		return;
	}
	detour->phase = FTR_CHECKING;
	detour->checking = witness;
	detour->probe.tries = 0;
	ftr_probe_send(source, &detour->probe, ftr_round_route(detour));
}

void ftr_round_start(struct ftr_source *source, struct ftr_detour *detour)
{
	detour->used = false;
	if (!detour->witness_count ||
	    (detour->witness_count == FTR_MAX_WITNESSES && ++detour->checks == CHECKS_PER_CLIMB))
		start_climb(source, detour);
	else
		check_witness(source, detour, 0);
}

void ftr_round_timeout(struct ftr_source *source, struct ftr_detour *detour)
{
	if (!ftr_probe_send(source, &detour->probe, ftr_round_route(detour)))
		finish(source, detour);
}

static void checked(struct ftr_source *source, struct ftr_detour *detour,
		    const struct ftr_header *header)
{
	if (header->flags & FTR_ARRIVED ||
	    ftr_fault_link(header) != detour->witnesses[detour->checking].link) {
		start_climb(source, detour);
		return;
	}
	/* This keeps the link in the list of faults that the source shows. */
	ftr_fault_meet(source, header);
	check_witness(source, detour, detour->checking + 1);
}

static void try_next_spare(struct ftr_source *source, struct ftr_detour *detour)
{
	const struct ftr_climb *climb = &detour->probe;
	bool unbeatable = climb->exact && detour->best_length <= climb->direct_length;

	detour->turns = 0;
	if (!unbeatable && ftr_climb_next_spare(source, detour->peer, &detour->probe))
		advance(source, detour);
	else
		finish(source, detour);
}

static bool arrived(struct ftr_source *source, struct ftr_detour *detour, u64 length)
{
	if (detour->phase == FTR_CLIMBING) {
		if (!detour->probe.stage && ftr_samples_next(&detour->samples)) {
			detour->probe.flow = ftr_samples_flow(&detour->samples);
			advance(source, detour);
			return false;
		}
		if (!detour->probe.count)
			return true;
		/* If the data's route fails, its climb goes on from here, not from a spare tree. */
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
	try_next_spare(source, detour);
	return false;
}

static bool wants_witness(const struct ftr_detour *detour, u32 link)
{
	unsigned int i;

	for (i = 0; i < detour->witness_count; i++)
		if (detour->witnesses[i].link == link)
			return false;
	return detour->witness_count < FTR_MAX_WITNESSES;
}

/* The trial route has met the dead @link, and the climb knows enough to plan another. */
static void next_trial(struct ftr_source *source, struct ftr_detour *detour, u32 link)
{
	u32 most_turns = max_t(u32, SPARE_TURNS, source->table->params.siblings + 1);

	if (wants_witness(detour, link)) {
		detour->witnesses[detour->witness_count++] =
			(struct ftr_witness){ detour->trial, link };
		detour->trial = NULL;
	}
	if (detour->phase == FTR_TRYING_SPARES && ++detour->turns >= most_turns)
		try_next_spare(source, detour);
	else
		advance(source, detour);
}

static void turned(struct ftr_source *source, struct ftr_detour *detour,
		   const struct ftr_header *header)
{
	detour->samples.met_fault = true;
	switch (ftr_climb_learn(source, detour->peer, &detour->probe, header)) {
	case FTR_PLAN_AGAIN:
		next_trial(source, detour, ftr_fault_link(header));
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
}

void ftr_round_label_came(struct ftr_source *source, struct ftr_detour *detour)
{
	next_trial(source, detour, detour->probe.wanted->info.link);
}

bool ftr_round_returned(struct ftr_source *source, struct ftr_detour *detour,
			const struct ftr_header *header)
{
	const struct ftr_probe *probe = ftr_payload(header);

	if (detour->phase == FTR_CHECKING) {
		checked(source, detour, header);
		return false;
	}
	if (header->flags & FTR_ARRIVED)
		return arrived(source, detour, be64_to_cpu(probe->length));
	turned(source, detour, header);
	return false;
}
