/* SPDX-License-Identifier: GPL-2.0-only */
/* Playing a scenario on a lab, and what that measures. */
#ifndef LAB_SCENARIO_PLAY_H
#define LAB_SCENARIO_PLAY_H

#include "lab/scenario/scenario.h"
#include "lab/traffic/stream.h"

#define RUN_MAX_SAMPLES	(1 << 22)	/* of all series together */

struct run {
	const struct scenario *scenario;
	const struct layout *layout;
	struct stream *streams;		/* by flow */
	u64 *done;			/* by step: when it had really happened */
	struct timeline timeline;	/* has an impact for each different time of a step */
	struct sample *samples;		/* a series for each load, or NULL */
};

/* Call run_free() after it. */
void run_init(struct run *run, const struct scenario *scenario, const struct layout *layout);
void run_free(struct run *run);

/* Makes the run record time series. An @interval of 0 picks one that suits its length. */
int run_record_series(struct run *run, u64 interval);

int run_play(struct run *run);

#endif
