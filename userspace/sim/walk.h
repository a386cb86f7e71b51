/* SPDX-License-Identifier: GPL-2.0-only */
/* The record of where a packet went. Nothing here affects the packet. */
#ifndef SIM_WALK_H
#define SIM_WALK_H

#include "core/directory.h"
#include "core/forward.h"
#include "graph/graph.h"

enum outcome {
	OUTCOME_DELIVERED,
	OUTCOME_UNREACHABLE,
	OUTCOME_UNDECIDED,
	OUTCOME_NO_OWNER,	/* no node has the address */
	OUTCOME_DROPPED,	/* never, unless the tables are wrong */
};

/* One sending of a packet. */
struct attempt {
	u32 first_hop;		/* index in the walk of the node that it starts from */
	u32 to;			/* the node that it is sent to */
	u32 tree;
	enum ftr_role role;
	u8 scale;
	u32 legs;
	u32 header_bytes;
	bool twin;		/* it is in a twin tree, and the next and @role do not apply */
	bool spread;		/* its flow label picks among the shortest paths */
	bool escapes;		/* it is in an escape tree, and @role does not apply */
	/* If a node repaired it on its way out: */
	u32 repair_hop;
	u32 repaired_link;	/* NO_LINK if none did */
	u32 repaired_far;	/* the node behind that link */
	/* If that repair met a dead link too: */
	u32 blocked_hop;
	u32 blocked_link;	/* NO_LINK if it did not */
	u32 blocked_far;
	/* If it was turned, by a dead link or by an owner that has withdrawn: */
	bool declined;
	u32 turn_hop;
	u32 dead_link;		/* NO_LINK if it was not */
	u32 far;		/* the node behind that link */
	u8 label;		/* FTR_LABEL_FOLLOWS, FTR_LABEL_LOST or 0 */
	bool fetched;		/* from a sibling */
	u32 reports;		/* packets */
	u32 label_bytes;
};

struct hop {
	u32 node;
	u32 link;		/* that led here; NO_LINK at the start */
	u32 rehashed_link;	/* the dead link that the flow left here for another, or NO_LINK */
};

/* Everywhere that one packet goes, the way back included. */
struct walk {
	enum outcome outcome;
	struct hop *hops;
	u32 hop_count;
	struct attempt *attempts;
	u32 attempt_count;
	u32 bounces;		/* how often it was handed back to its source */
	u32 repairs;		/* how often a node sent it on by a repair path */
	u32 rehashes;		/* how often a node took another port on a shortest path */
	u64 length;		/* in weights */
};

struct journey {
	struct walk first;	/* from a source that knows of no fault */
	struct walk settled;	/* once it has learned and probed */
};

void walk_start(struct walk *walk, u32 node);
void walk_sent(struct walk *walk, const struct ftr_header *header, const struct ftr_peer *peer);

/* The node of @table has dealt with a packet, be it the data or one that the data caused. */
void walk_step(struct walk *walk, const struct ftr_table *table, const struct ftr_header *header,
	       const struct ftr_verdict *verdict);

/* Records that no packet can leave @node, because no node has its address. */
void journey_without_owner(struct journey *journey, u32 node);

void walk_free(struct walk *walk);
void journey_free(struct journey *journey);

/* For people, and for the "reason" of an undelivered packet. */
const char *outcome_text(enum outcome outcome);

#endif
