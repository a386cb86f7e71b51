// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdlib.h>

#include "verify/replay.h"
#include "verify/report.h"

static double rounded(double stretch)
{
	return round(stretch * 1e4) / 1e4;
}

static json_t *stretch_json(const struct campaign *campaign, u32 faults, enum packet packet)
{
	u64 bound = campaign->nodes ? 0 : stretch_bound(&campaign->judge, packet, faults);
	const struct row *row = &campaign->score.rows[faults];

	if (!row->delivered)
		return json_null();
	return json_pack("{sfsfso}", "mean", rounded(mean_stretch(row, packet)),
			 "worst", rounded(row->stretch[packet].worst),
			 "bound", bound ? json_integer(bound) : json_null());
}

static json_t *row_json(const struct campaign *campaign, u32 faults)
{
	const struct row *row = &campaign->score.rows[faults];

	return json_pack("{so*sIsIsIsIsIsoso}",
			 "faults", campaign->nodes ? NULL : json_integer(faults),
			 "cases", row->cases, "delivered", row->delivered, "split", row->split,
			 "undecided", row->undecided, "failed", row->failed,
			 "first", stretch_json(campaign, faults, PACKET_FIRST),
			 "settled", stretch_json(campaign, faults, PACKET_SETTLED));
}

/* The path of the NET need not be UTF-8; the command is then left out. */
static json_t *counterexample_json(const struct campaign *campaign, const char *net_path)
{
	const struct score *score = &campaign->score;
	json_t *example;
	char *command;

	if (!score->flaw)
		return json_null();
	command = replay_command(&campaign->judge, net_path, &score->counterexample);
	example = json_pack("{ss+so*}", "problem", "a packet ", flaw_text(score->flaw),
			    "command", json_string(command));
	free(command);
	return example;
}

static json_t *campaign_json(const struct campaign *campaign, const char *net_path)
{
	json_t *result = json_pack("{sbsI}", "exhaustive", campaign->exhaustive,
				   "cases", score_cases(&campaign->score));

	if (campaign->nodes) {
		json_object_update_new(result, row_json(campaign, 0));
	} else {
		json_t *rows = json_array();

		for (u32 faults = 0; faults <= campaign->faults; faults++)
			json_array_append_new(rows, row_json(campaign, faults));
		json_object_set_new(result, "by_faults", rows);
	}
	json_object_set_new(result, "counterexample", counterexample_json(campaign, net_path));
	return result;
}

static json_t *cut_json(const struct graph *graph, const u32 *links, u32 size)
{
	json_t *cut = json_array();

	for (u32 i = 0; i < size; i++) {
		char *names[2];

		name_link(graph, links[i], names);
		json_array_append_new(cut, json_pack("[ss]", names[0], names[1]));
		free(names[0]);
		free(names[1]);
	}
	return cut;
}

static json_t *cuts_json(const struct graph *graph, const struct small_cuts *cuts)
{
	json_t *classes = json_array();

	for (u32 size = 1; size <= cuts->sizes; size++) {
		const struct cut_class *class = &cuts->of_size[size - 1];
		json_t *examples = json_array();

		for (u32 i = 0; i < class->count && i < CUTS_LISTED; i++)
			json_array_append_new(examples, cut_json(graph, class->links[i], size));
		json_array_append_new(classes, json_pack("{sisIso}", "size", size,
							 "count", class->count,
							 "examples", examples));
	}
	return classes;
}

json_t *report_to_json(const struct report *report)
{
	static const char *const keys[CAMPAIGNS] = {
		"dead_links", "dead_nodes", "owners_dead_links", "owners_dead_nodes",
	};
	const struct campaign *links = report->campaigns[DEAD_LINKS];
	json_t *result = json_pack("{sbsbsI}", "passed", report_passes(report),
				   "known", links->judge.known, "seed", links->seed);

	for (int i = 0; i < CAMPAIGNS; i++)
		if (report->campaigns[i])
			json_object_set_new(result, keys[i],
					    campaign_json(report->campaigns[i], report->net_path));
	json_object_set_new(result, "cuts", cuts_json(links->judge.graph, report->cuts));
	return result;
}
