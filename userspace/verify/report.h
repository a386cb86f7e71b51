/* SPDX-License-Identifier: GPL-2.0-only */
/* What `verify` has found, for people and for programs. */
#ifndef VERIFY_REPORT_H
#define VERIFY_REPORT_H

#include <jansson.h>

#include "verify/campaign.h"
#include "verify/small_cuts.h"

struct report {
	const char *net_path;
	const struct campaign *links;
	const struct campaign *nodes;	/* or NULL */
	const struct small_cuts *cuts;
};

static inline bool report_passes(const struct report *report)
{
	return !report->links->score.flaw && !(report->nodes && report->nodes->score.flaw);
}

void report_print(const struct report *report);
json_t *report_to_json(const struct report *report);

#endif
