/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Inside a source. Only its parts include this:
 *
 *   faults.c  the dead links that it has heard of, and their labels
 *   avoid.c   the links that it was told to keep off
 *   climb.c   one search for a route, up the scales
 *   flow.c    a destination whose packets have met a fault
 *   probe.c   the search for a better route, beside the data
 *   source.c  the entry points
 *
 * A label never changes within a generation, so all flows share them. Which
 * links are dead each climb finds out for itself; so its result depends on the
 * faults alone, and not on what other traffic there has been.
 */
#ifndef FTR_CORE_SOURCE_STATE_H
#define FTR_CORE_SOURCE_STATE_H

#include "decode.h"
#include "source.h"

#define FTR_FAULT_BUCKETS	128
#define FTR_NO_TREE		U32_MAX	/* stands for all direct trees, which have no labels */

/* A dead link, as met in one tree. */
struct ftr_fault {
	struct ftr_fault *next;
	struct ftr_fault_info info;
	u32 tree;
	u32 users;		/* climbs */
	u64 seen;
	u8 *label;		/* then a bit for each grain that has arrived */
	u32 len;
	u32 missing;		/* grains */
};

struct ftr_avoided {
	struct ftr_fault_info info;
	struct ftr_bytes entries;
};

struct ftr_climb {
	struct ftr_fault **dead;	/* one for each link, from the last tree that met it */
	u32 count;
	u32 room;
	u32 stage;			/* 0 for the direct trees; else the peer's nth home */
	u32 tree;			/* of that stage, once planned */
	struct ftr_fault *wanted;	/* whose label it waits for */
	u64 deadline;			/* for that label, or for a probe's return */
	u32 tries;
};

enum ftr_phase {
	FTR_RESTING,
	FTR_CLIMBING,
	FTR_TRYING_SPARES,
};

struct ftr_flow {
	struct ftr_flow *next;
	struct ftr_flow **link;		/* what points at it */
	u32 peer;
	enum ftr_fate fate;
	u64 last_used;
	u64 due;			/* of the next round of probes, or of a refusal's end */

	struct ftr_climb data;
	bool inherited;			/* @data has faults from before this attempt */
	bool doubted;			/* and has been started afresh because of it */

	enum ftr_phase phase;
	struct ftr_climb probe;
	struct ftr_route *trial;	/* that the probe is on */
	struct ftr_route *best;
	u64 best_length;
};

struct ftr_destination {
	struct ftr_route *route;	/* published, unless its flow holds packets */
	struct ftr_flow *flow;
};

struct ftr_source {
	const struct ftr_table *table;
	const struct ftr_directory *directory;
	const struct ftr_source_ops *ops;
	void *context;
	u64 now;
	size_t learned_bytes;
	u16 serial;

	struct ftr_destination *destinations;	/* by peer */
	struct ftr_flow *flows;
	struct ftr_flow **flows_end;
	u32 flow_count;

	struct ftr_fault *faults[FTR_FAULT_BUCKETS];	/* by link */
	u32 fault_count;
	u64 next_sweep;

	struct ftr_avoided *avoided;
	u32 avoided_count;

	struct ftr_cut *cuts;		/* scratch for a query */
	void *work;			/* and for its decoding */
	size_t work_size;
};

/* faults.c */

/* Memory that counts towards FTR_MAX_LEARNED_BYTES; zeroed, or NULL. */
void *ftr_learned_alloc(struct ftr_source *source, size_t size);
void ftr_learned_free(struct ftr_source *source, void *memory, size_t size);

/* Finds or makes the fault that turned @header; NULL for want of room. */
struct ftr_fault *ftr_fault_meet(struct ftr_source *source, const struct ftr_header *header);
void ftr_fault_set_crossing(struct ftr_source *source, struct ftr_fault *fault,
			    struct ftr_bytes crossing);

/* For a fault that is not ready. Returns false for a report that makes no sense. */
bool ftr_fault_add_piece(struct ftr_source *source, struct ftr_fault *fault,
			 const struct ftr_report *report, unsigned int len);

/* Forgets faults that nothing has met for a while; or all, and silently. */
void ftr_faults_sweep(struct ftr_source *source, bool all);

static inline bool ftr_fault_ready(const struct ftr_fault *fault)
{
	return fault->label && !fault->missing;
}

/* avoid.c */

/* What an avoided link's label says of @tree; empty if the link is not in its subgraph. */
struct ftr_bytes ftr_avoided_cut(const struct ftr_avoided *avoided, u32 tree);

/* climb.c */

enum ftr_lesson {
	FTR_PLAN_AGAIN,
	FTR_WANT_LABEL,
	FTR_STILL_WAITING,
	FTR_GIVE_UP,		/* too many faults, or no memory */
};

/* Makes a route, at the climb's stage or a later one. The fate is never FTR_FATE_HOLD. */
enum ftr_fate ftr_climb_plan(struct ftr_source *source, u32 peer, struct ftr_climb *climb,
			     struct ftr_route **route);

/* Takes in the turn of @header, which went by the climb's last route. */
enum ftr_lesson ftr_climb_learn(struct ftr_source *source, u32 peer, struct ftr_climb *climb,
				const struct ftr_header *header);

/* Moves on to the next spare tree. Returns false if there is none. */
bool ftr_climb_next_spare(const struct ftr_source *source, u32 peer, struct ftr_climb *climb);
bool ftr_climb_copy(struct ftr_source *source, struct ftr_climb *to, const struct ftr_climb *from);
void ftr_climb_reset(struct ftr_source *source, struct ftr_climb *climb);

/* flow.c */

/* The peer's packets take @route, which the source now owns; or, with NULL, they ask. */
void ftr_set_route(struct ftr_source *source, u32 peer, struct ftr_route *route);
void ftr_route_free(struct ftr_source *source, struct ftr_route *route);

/* A flow that has met no fault yet, with its route planned; NULL for want of memory. */
struct ftr_flow *ftr_flow_start(struct ftr_source *source, u32 peer);
void ftr_flow_returned(struct ftr_source *source, struct ftr_flow *flow,
		       const struct ftr_header *header);

/* Returns whether the flow was waiting for it. */
bool ftr_flow_label_came(struct ftr_source *source, struct ftr_flow *flow,
			 const struct ftr_fault *fault);

/* What one tick may still do. Each may decode, and the caller has bottom halves off. */
struct ftr_budget {
	unsigned int plans;	/* for flows that hold packets */
	unsigned int rounds;	/* of probes */
};

/* This may end the flow. */
void ftr_flow_tick(struct ftr_source *source, struct ftr_flow *flow, struct ftr_budget *budget);

/* Back to the route of no fault. */
void ftr_flow_end(struct ftr_source *source, struct ftr_flow *flow);
void ftr_flow_free(struct ftr_source *source, struct ftr_flow *flow);

/* probe.c */

/*
 * Sends a probe by @route, to ask for a label if @climb wants one, and sets the
 * climb's deadline. Returns false, and sends nothing, once it has tried enough.
 */
bool ftr_probe_send(struct ftr_source *source, struct ftr_climb *climb,
		    const struct ftr_route *route);

void ftr_round_start(struct ftr_source *source, struct ftr_flow *flow);
void ftr_round_stop(struct ftr_source *source, struct ftr_flow *flow);
void ftr_round_advance(struct ftr_source *source, struct ftr_flow *flow);
void ftr_round_timeout(struct ftr_source *source, struct ftr_flow *flow);

/* The trial's probe is back. This may end the flow. */
void ftr_round_returned(struct ftr_source *source, struct ftr_flow *flow,
			const struct ftr_header *header);

static inline const struct ftr_header *ftr_route_header(const struct ftr_route *route)
{
	return (const struct ftr_header *)route->header;
}

/* Whether a packet that has come back went by @route, which may be NULL. */
static inline bool ftr_went_by(const struct ftr_header *header, const struct ftr_route *route)
{
	return route && header->serial == ftr_route_header(route)->serial &&
	       header->tree == ftr_route_header(route)->tree;
}

#endif
