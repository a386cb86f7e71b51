/* SPDX-License-Identifier: GPL-2.0-only */
/* Many cases through the forwarding code, on all cores. The result does not depend on the cores. */
#ifndef VERIFY_CAMPAIGN_H
#define VERIFY_CAMPAIGN_H

#include "verify/score.h"

/* Counts of cases up to this are exact in a double, and so is their arithmetic. */
#define MAX_CASES 1000000000000ULL

struct campaign {
	/* What to try: */
	struct net *net;
	struct judge judge;
	bool nodes;		/* one dead node, in place of dead links */
	u32 faults;		/* sets of up to so many links */
	u64 most_cases;		/* if there are more, a sample of about this size */
	u64 seed;
	u32 threads;

	/* What came of it: */
	double possible;	/* cases that there are */
	bool exhaustive;
	struct score score;
};

/* Call score_free() in any case. */
int campaign_run(struct campaign *campaign);

#endif
