/* SPDX-License-Identifier: GPL-2.0-only */
/* The sum of many rulings. It comes out the same in whatever order they are added. */
#ifndef VERIFY_SCORE_H
#define VERIFY_SCORE_H

#include "verify/judge.h"

/* The cases with one number of dead links, or all those with a dead node. */
struct row {
	u64 cases;
	u64 delivered;
	u64 split;		/* the graph has no path */
	u64 undecided;
	u64 failed;
	struct stretch {
		u64 sum;	/* in fixed point */
		double worst;
	} stretch[PACKETS];
};

/* All zeroes is an empty score. */
struct score {
	struct row rows[FTR_MAX_F + 1];
	/* The failed case with the fewest dead links, and among those of the first job. */
	enum flaw flaw;
	struct scenario counterexample;
	u64 job;
};

void score_add(struct score *score, u64 job, const struct scenario *scenario,
	       const struct ruling *ruling, bool connected);
void score_merge(struct score *score, const struct score *part);
void score_free(struct score *score);

u64 score_cases(const struct score *score);

/* Over the delivered cases, of which there must be some. */
double mean_stretch(const struct row *row, enum packet packet);

#endif
