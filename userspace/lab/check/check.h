/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends packets between all pairs of nodes, and compares the result with the live links. */
#ifndef LAB_CHECK_CHECK_H
#define LAB_CHECK_CHECK_H

#include "graph/search.h"
#include "lab/links/survey.h"

enum { IPV6, IPV4, FAMILIES };

struct pair {
	bool connected;		/* by live links that the source does not avoid */
	bool longer;		/* its path is not a shortest one */
	u8 arrived[FAMILIES];	/* the round whose packet came last, or 0 */
	bool duplicated[FAMILIES];
};

/* A port that the module has down on a live link, or up on a dead one. */
struct mismatch {
	u32 node;
	u32 link;
	bool loaded;		/* false if the node does not run the lab's generation at all */
};

struct check {
	const struct layout *layout;
	u64 timeout;		/* how long to wait when nothing gets better */
	struct survey survey;
	struct link_set *unusable;	/* by node: the dead links, and those that it avoids */
	struct mismatch *mismatches;
	u32 mismatch_count;
	struct pair *pairs;
	u64 connected;		/* ordered pairs */
	u64 resent;		/* packets */
	u64 traced;		/* pairs whose stretch is known */
	double stretch_sum;
	double stretch_max;
};

static inline struct pair *check_pair(const struct check *check, u32 from, u32 to)
{
	return &check->pairs[(size_t)from * check->layout->graph.node_count + to];
}

/* Waits for the ports, and finds the connected pairs. Call check_free() in any case. */
int check_begin(struct check *check, const struct layout *layout, u64 timeout);
void check_free(struct check *check);

/* Searches the links that @from may use. */
void check_search(const struct check *check, struct search *search, u32 from);

/* Sends UDP over IPv6 and IPv4, and resends each packet that should have arrived. */
int check_delivery(struct check *check);

/* Traces the connected pairs, and repeats that while their paths keep getting shorter. */
int check_paths(struct check *check);

/* What `lab check --json` prints. */
json_t *check_verdict(const struct check *check);

#endif
