// SPDX-License-Identifier: GPL-2.0-only
/* What a check has found, as JSON. */
#include "lab/check/check.h"

#define MAX_LISTED 1000

struct failures {
	json_t *list;
	json_int_t count;
};

static const char *problem_of(const struct pair *pair, unsigned int family)
{
	if (pair->connected != !!pair->arrived[family])
		return pair->connected ? "lost" : "unexpected";
	if (pair->duplicated[family])
		return "duplicated";
	return family == IPV6 && pair->longer ? "longer" : NULL;
}

static void judge(const struct check *check, u32 from, u32 to, struct failures *failures)
{
	for (unsigned int family = 0; family < FAMILIES; family++) {
		const char *problem = problem_of(check_pair(check, from, to), family);

		if (problem && failures->count++ < MAX_LISTED)
			json_array_append_new(failures->list, json_pack("{ss,ss,ss,ss}",
				"from", layout_name(check->layout, from),
				"to", layout_name(check->layout, to),
				"family", family == IPV6 ? "ipv6" : "ipv4", "problem", problem));
	}
}

static json_t *list_mismatches(const struct check *check)
{
	const struct layout *layout = check->layout;
	json_t *list = json_array();

	for (u32 i = 0; i < check->mismatch_count; i++) {
		const struct mismatch *mismatch = &check->mismatches[i];
		bool dead = link_set_has(&check->survey.dead, mismatch->link);

		json_array_append_new(list, json_pack("{ss,ss,ss,ss}",
			"node", layout_name(layout, mismatch->node),
			"interface", layout_interface(layout, mismatch->link, mismatch->node),
			"link", dead ? "dead" : "alive",
			"port", dead ? "up" : mismatch->loaded ? "down" : "not loaded"));
	}
	return list;
}

static json_t *list_dead_links(const struct check *check)
{
	const struct layout *layout = check->layout;
	json_t *list = json_array();

	for (u32 i = 0; i < check->survey.dead.count; i++) {
		const u32 *ends = layout->graph.links[check->survey.dead.links[i]].end;

		json_array_append_new(list, json_pack("[ss]", layout_name(layout, ends[0]),
						      layout_name(layout, ends[1])));
	}
	return list;
}

json_t *check_verdict(const struct check *check)
{
	json_int_t nodes = check->layout->graph.node_count, delivered = 0;
	struct failures failures = { json_array(), 0 };
	json_t *verdict;

	for (u32 from = 0; from < nodes; from++) {
		for (u32 to = 0; to < nodes; to++) {
			const struct pair *pair = check_pair(check, from, to);

			delivered += pair->arrived[IPV6] && pair->arrived[IPV4];
			judge(check, from, to, &failures);
		}
	}
	verdict = json_pack("{sb,sI,sI,sI,sI,so,so,sI,so}", "ok", !failures.count,
			    "pairs", nodes * (nodes - 1), "connected", (json_int_t)check->connected,
			    "delivered", delivered, "resent", (json_int_t)check->resent,
			    "dead_links", list_dead_links(check),
			    "odd_ports", list_mismatches(check),
			    "failure_count", failures.count, "failures", failures.list);
	if (check->traced)
		json_object_set_new(verdict, "stretch", json_pack("{sf,sf}",
			"mean", check->stretch_sum / (double)check->traced,
			"max", check->stretch_max));
	return verdict;
}
