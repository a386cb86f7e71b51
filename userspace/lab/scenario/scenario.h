/* SPDX-License-Identifier: GPL-2.0-only */
/* A scenario: streams of traffic, and timed events. docs/experiment.md describes the file. */
#ifndef LAB_SCENARIO_SCENARIO_H
#define LAB_SCENARIO_SCENARIO_H

#include "base/buffer.h"
#include "lab/control/event.h"

#define SCENARIO_VERSION	1
#define SCENARIO_MAX_LINE	4096
#define SCENARIO_MAX_STREAMS	4096
#define SCENARIO_MAX_STEPS	100000
#define SCENARIO_MAX_SECONDS	86400

/* What `expect` can bound. From the gap on, they are times. */
enum measure {
	MEASURE_LOST,
	MEASURE_DUPLICATED,
	MEASURE_REORDERED,
	MEASURE_GAP,
	MEASURE_LATENCY,
	MEASURES,
};

extern const char *const measure_names[MEASURES];

/* A line that asks for traffic. All its flows add up to one time series. */
struct load_line {
	u32 line;
	char *title;
	bool tcp;
	int family;
	u32 rate;		/* of each flow */
	u32 size;
};

/* One stream, with a pair of sockets of its own. */
struct flow {
	u32 from;
	u32 to;
	u32 load;		/* in the scenario's loads */
};

struct step {
	u64 time;
	u32 line;
	u32 order;		/* in the file */
	char *text;		/* the event as a scenario writes it */
	struct event event;
};

/* Times are in microseconds from the start. */
struct scenario {
	struct load_line *loads;
	u32 load_count;
	struct flow *flows;
	u32 flow_count;
	struct step *steps;	/* by time */
	u32 step_count;
	u64 end;
	u64 most[MEASURES];	/* for each stream; U64_MAX for no bound */
	u64 seed;
	struct buffer text;	/* the same scenario, with the random events written out */
};

/*
 * Reads and checks a whole file, whose @bytes it changes. @name is for messages. @seed, if not
 * NULL, overrides the file's. Call scenario_free() in any case.
 */
int scenario_read(struct scenario *scenario, struct buffer *bytes, const char *name,
		  const struct layout *layout, const u64 *seed);
void scenario_free(struct scenario *scenario);

#endif
