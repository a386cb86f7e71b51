/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks what the forwarding code did in one case against the graph and the paper's bounds. */
#ifndef VERIFY_JUDGE_H
#define VERIFY_JUDGE_H

#include "graph/search.h"
#include "sim/sim.h"

struct scenario {
	u32 from;
	u32 to;
	u32 flow;		/* the flow label, or 0 */
	u32 dead_node;		/* or NO_NODE */
	struct link_set dead;	/* that node's links too */
	struct owner_set owners;	/* of a shared prefix; @to is then the best */
};

enum flaw {
	FLAW_NONE,
	FLAW_BROKEN_WALK,
	FLAW_DROPPED,
	FLAW_UNREACHABLE,
	FLAW_UNDECIDED,
	FLAW_WRONG_OWNER,
	FLAW_BOUNCED,
	FLAW_FIRST_STRETCH,
	FLAW_SETTLED_STRETCH,
};

/* Completes "the packet ...". */
const char *flaw_text(enum flaw flaw);

enum packet {
	PACKET_FIRST,
	PACKET_SETTLED,
	PACKETS,
};

struct judge {
	const struct graph *graph;
	const struct net_summary *summary;
	bool known;
	bool owners;	/* the packets are for shared prefixes */
};

struct ruling {
	enum flaw flaw;
	bool undecided;
	bool delivered;			/* both packets were, along the graph's live links */
	double stretch[PACKETS];	/* if so */
};

/* The most stretch that is promised with so many faults; 0 if more than were planned for. */
u64 stretch_bound(const struct judge *judge, enum packet packet, u32 faults);

/* @shortest is the distance without the dead links, or UNBOUNDED. */
struct ruling judge_journey(const struct judge *judge, const struct scenario *scenario,
			    const struct journey *journey, u64 shortest);

#endif
