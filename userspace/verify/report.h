/* SPDX-License-Identifier: GPL-2.0-only */
/* What `verify` has found, for people and for programs. */
#ifndef VERIFY_REPORT_H
#define VERIFY_REPORT_H

#include <jansson.h>

#include "verify/campaign.h"
#include "verify/small_cuts.h"

enum {
	DEAD_LINKS,
	DEAD_NODES,
	OWNERS_DEAD_LINKS,
	OWNERS_DEAD_NODES,
	CAMPAIGNS,
};

struct report {
	const char *net_path;
	const struct campaign *campaigns[CAMPAIGNS];	/* NULL for one that was not run */
	const struct small_cuts *cuts;
};

static inline bool report_passes(const struct report *report)
{
	for (int i = 0; i < CAMPAIGNS; i++)
		if (report->campaigns[i] && report->campaigns[i]->score.flaw)
			return false;
	return true;
}

void report_print(const struct report *report);
json_t *report_to_json(const struct report *report);

#endif
