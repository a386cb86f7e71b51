/* SPDX-License-Identifier: GPL-2.0-only */
/* Timed events under streams. docs/lab.md describes the file. */
#ifndef LAB_SCENARIO_SCENARIO_H
#define LAB_SCENARIO_SCENARIO_H

#include <stdio.h>

#include "lab/control/event.h"
#include "lab/traffic/stream.h"

#define SCENARIO_VERSION	1
#define SCENARIO_MAX_LINE	4096
#define SCENARIO_MAX_STREAMS	256
#define SCENARIO_MAX_STEPS	100000
#define SCENARIO_MAX_SECONDS	86400

/* What `expect` can bound. */
enum measure {
	MEASURE_LOST,
	MEASURE_DUPLICATED,
	MEASURE_REORDERED,
	MEASURE_GAP,
	MEASURES,
};

extern const char *const measure_names[MEASURES];

struct flow {
	u32 from;
	u32 to;
	int family;
	u32 rate;
	u32 size;
};

struct step {
	u64 time;
	u64 done;		/* when it had really happened */
	u32 line;
	u32 order;		/* in the file */
	struct event event;
};

/* Times are in microseconds from the start. */
struct scenario {
	struct flow *flows;
	u32 flow_count;
	struct step *steps;	/* by time */
	u32 step_count;
	u64 end;
	u64 most[MEASURES];	/* for each stream; U64_MAX for no bound */
};

/* Reads and checks all of it. @name is for messages. Call scenario_free() in any case. */
int scenario_read(struct scenario *scenario, FILE *file, const char *name,
		  const struct layout *layout);
void scenario_free(struct scenario *scenario);

/* Fills one of @streams for each flow; call stream_close() on each in any case. */
int scenario_play(struct scenario *scenario, const struct layout *layout, struct stream *streams);

#endif
