// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/plural.h"
#include "show/findings.h"

#define MOST_WARNINGS 20

const char *finding_name(enum finding finding)
{
	static const char *const names[] = {
		[FOUND_REACHED] = "ready",
		[FOUND_LACKING] = "lacking",
		[FOUND_CUT_OFF] = "cut-off",
		[FOUND_UNSURE] = "unsure",
		[FOUND_SILENT] = "silent",
	};

	return names[finding];
}

char *finding_text(const struct census *census, const struct missed_node *node)
{
	switch (node->finding) {
	case FOUND_LACKING:
		return xasprintf("%s lacks this generation (%016llx)", node->name,
				 census->fingerprint);
	case FOUND_CUT_OFF:
		return xasprintf("%s has this generation, but cannot be reached by it yet",
				 node->name);
	case FOUND_UNSURE:
		return xasprintf("%s cannot be reached by this generation, and its module is too old to say whether it has it",
				 node->name);
	default:
		return xasprintf("%s does not answer: %s", node->name, node->failure);
	}
}

void warn_of_findings(const struct census *census, const char *prefix)
{
	for (u32 i = 0; i < census->missed_count && i < MOST_WARNINGS; i++) {
		char *text = finding_text(census, &census->missed[i]);

		warning("%s%s", prefix, text);
		free(text);
	}
	if (census->missed_count > MOST_WARNINGS)
		warning("%s%u more, which 'ftroute ready' lists", prefix,
			census->missed_count - MOST_WARNINGS);
}

void warn_of_unasked(const struct census *census)
{
	u32 unasked = census->nodes - census->asked;

	if (unasked)
		warning("--peers leaves %u node%s out of this node's directory, and so unasked",
			unasked, plural(unasked));
}
