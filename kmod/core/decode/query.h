/* SPDX-License-Identifier: GPL-2.0-only */
/* A question to the decoder, and its answer. */
#ifndef FTR_CORE_DECODE_QUERY_H
#define FTR_CORE_DECODE_QUERY_H

#include "core/label.h"

/* A dead link. With an empty label it is only kept out of the answer. */
struct ftr_cut {
	u32 link;
	struct ftr_bytes label;
};

struct ftr_query {
	u64 seed;			/* ftr_tree_seed() */
	struct ftr_place from;
	struct ftr_place to;
	const struct ftr_cut *cuts;	/* no link twice */
	unsigned int cut_count;
};

/* Along the tree from @from to @to, then, in all legs but the last, over @crossing. */
struct ftr_leg {
	struct ftr_place from;
	struct ftr_place to;
	u16 in_port;
	u16 out_port;
	u32 link;
	struct ftr_bytes crossing;
};

/* It points into the query's labels and the work area. */
struct ftr_chain {
	u64 length;			/* no less than the weights along it */
	struct ftr_leg *legs;		/* at most one more than the faults in the tree */
	unsigned int leg_count;
};

enum ftr_answer {
	FTR_CONNECTED,
	FTR_DISCONNECTED,
	FTR_UNDECIDED,			/* a sketch yielded no link, or memory ran out */
	FTR_DAMAGED,			/* the labels don't parse, or contradict each other */
};

#endif
