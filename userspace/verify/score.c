// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "base/memory.h"
#include "verify/score.h"

#define STRETCH_UNIT 65536.0

/* Weights can differ so much that a stretch would not fit the sum. */
#define MAX_SUMMED_STRETCH 1e9

static void offer(struct score *score, enum flaw flaw, const struct scenario *scenario, u64 job)
{
	struct scenario *kept = &score->counterexample;

	if (!flaw)
		return;
	if (score->flaw && (kept->dead.count == scenario->dead.count ?
			    score->job <= job : kept->dead.count < scenario->dead.count))
		return;
	score_free(score);
	*kept = *scenario;
	kept->owners.owners = xmemdup(scenario->owners.owners,
				      scenario->owners.count * sizeof(struct set_owner));
	kept->dead.links = xmemdup(scenario->dead.links, scenario->dead.count * sizeof(u32));
	score->flaw = flaw;
	score->job = job;
}

static void add_row(struct row *row, const struct row *more)
{
	row->cases += more->cases;
	row->delivered += more->delivered;
	row->split += more->split;
	row->undecided += more->undecided;
	row->failed += more->failed;
	for (enum packet packet = 0; packet < PACKETS; packet++) {
		struct stretch *stretch = &row->stretch[packet];

		stretch->sum += more->stretch[packet].sum;
		stretch->worst = fmax(stretch->worst, more->stretch[packet].worst);
	}
}

void score_add(struct score *score, u64 job, const struct scenario *scenario,
	       const struct ruling *ruling, bool connected)
{
	struct row one = {
		.cases = 1,
		.delivered = ruling->delivered,
		.split = !connected,
		.undecided = ruling->undecided,
		.failed = ruling->flaw != FLAW_NONE,
	};

	for (enum packet packet = 0; packet < PACKETS && ruling->delivered; packet++) {
		double stretch = ruling->stretch[packet];

		one.stretch[packet].sum = llround(fmin(stretch, MAX_SUMMED_STRETCH) * STRETCH_UNIT);
		one.stretch[packet].worst = stretch;
	}
	add_row(&score->rows[scenario->dead_node == NO_NODE ? scenario->dead.count : 0], &one);
	offer(score, ruling->flaw, scenario, job);
}

void score_merge(struct score *score, const struct score *part)
{
	for (size_t i = 0; i < ARRAY_SIZE(score->rows); i++)
		add_row(&score->rows[i], &part->rows[i]);
	offer(score, part->flaw, &part->counterexample, part->job);
}

void score_free(struct score *score)
{
	free(score->counterexample.dead.links);
	free(score->counterexample.owners.owners);
}

u64 score_cases(const struct score *score)
{
	u64 cases = 0;

	for (size_t i = 0; i < ARRAY_SIZE(score->rows); i++)
		cases += score->rows[i].cases;
	return cases;
}

double mean_stretch(const struct row *row, enum packet packet)
{
	return row->stretch[packet].sum / STRETCH_UNIT / row->delivered;
}
