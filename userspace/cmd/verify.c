// SPDX-License-Identifier: GPL-2.0-only
#include "base/command.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "verify/report.h"

/* A case costs about one search of the graph, so the default shrinks as the graph grows. */
#define DEFAULT_WORK		100000000
#define MIN_DEFAULT_CASES	5000
#define MAX_DEFAULT_CASES	1000000

static const struct flag verify_flags[] = {
	{ .name = "--faults", .values = "N", .help = "try sets of up to N dead links (default: f)" },
	{ .name = "--nodes", .help = "try each dead node too (default, if NET promises that)" },
	{ .name = "--no-nodes", .help = "try dead links only" },
	{ .name = "--known", .help = "the source holds the labels of the dead links from the start" },
	{ .name = "--cases", .values = "N",
	  .help = "take a sample if there are more cases than N (default: by size)" },
	{ .name = "--seed", .values = "N", .help = "for the sample (default: 1)" },
	{ .name = "--threads", .values = "N", .help = "how many to use (default: one a core)" },
	{}
};

static u64 default_cases(const struct net_summary *summary)
{
	u64 cases = DEFAULT_WORK / (summary->params.nodes + summary->links);

	return max_t(u64, MIN_DEFAULT_CASES, min_t(u64, cases, MAX_DEFAULT_CASES));
}

static int take_flags(const struct args *args, struct campaign *campaign)
{
	u64 faults = campaign->judge.summary->f, threads = parallel_cores();
	int status;

	campaign->most_cases = default_cases(campaign->judge.summary);
	campaign->seed = 1;
	if (args_has(args, "--nodes") && args_has(args, "--no-nodes"))
		return fail(STATUS_INPUT, "give --nodes or --no-nodes, not both");
	campaign->judge.known = args_has(args, "--known");
	status = args_number(args, "--faults", 0, FTR_MAX_F, &faults) ?:
		 args_number(args, "--cases", 1, MAX_CASES, &campaign->most_cases) ?:
		 args_number(args, "--seed", 0, INT64_MAX, &campaign->seed) ?:
		 args_number(args, "--threads", 1, MAX_THREADS, &threads);
	campaign->faults = faults;
	campaign->threads = threads;
	return status;
}

/* Refuses at the start what would otherwise fail only at the end of a long run. */
static int check_degrees(const struct args *args, const struct graph *graph)
{
	if (!args_has(args, "--nodes") || !args_has(args, "--known"))
		return 0;
	for (u32 node = 0; node < graph->node_count; node++)
		if (graph_degree(graph, node) > FTR_MAX_AVOIDED)
			return fail(STATUS_INPUT, "--nodes with --known: '%s' has %u links, and a source can be told of %u",
				    graph->nodes[node].name, graph_degree(graph, node),
				    FTR_MAX_AVOIDED);
	return 0;
}

/* With --known the source is told of links one by one, which a hub may have too many of. */
static bool tries_nodes(const struct args *args, const struct net_summary *summary)
{
	return args_has(args, "--nodes") || (summary->survives_node &&
	       !args_has(args, "--no-nodes") && !args_has(args, "--known"));
}

static int verify(const struct args *args, const struct campaign *links)
{
	struct report report = { .net_path = args->words[0] };
	struct campaign campaigns[CAMPAIGNS];
	int status = 0;

	for (int i = 0; i < CAMPAIGNS; i++) {
		struct campaign *campaign = &campaigns[i];

		*campaign = *links;
		campaign->nodes = i == DEAD_NODES || i == OWNERS_DEAD_NODES;
		campaign->judge.owners = i >= OWNERS_DEAD_LINKS;
		if (status || (campaign->nodes && !tries_nodes(args, links->judge.summary)) ||
		    (campaign->judge.owners && !links->judge.graph->shared_count))
			continue;
		report.campaigns[i] = campaign;
		status = campaign_run(campaign);
	}
	if (!status) {
		struct small_cuts *cuts = find_small_cuts(links->judge.graph, links->faults ?: 1);

		report.cuts = cuts;
		if (args_has(args, "--json"))
			json_print_line(report_to_json(&report));
		else
			report_print(&report);
		status = report_passes(&report) ? STATUS_OK : STATUS_NO;
		free(cuts);
	}
	for (int i = 0; i < CAMPAIGNS; i++)
		score_free(&campaigns[i].score);
	return status;
}

static int run_verify(const struct args *args)
{
	struct graph graph = {};
	struct campaign links = { .judge.graph = &graph };
	int status = net_open(args->words[0], &links.net);

	if (status)
		return status;
	links.judge.summary = net_summary(links.net);
	status = take_flags(args, &links) ?: net_graph(links.net, &graph) ?:
		 check_degrees(args, &graph) ?: verify(args, &links);
	graph_free(&graph);
	net_close(links.net);
	return status;
}

static const struct command verify_command = {
	.name = "verify",
	.group = GROUP_OFFLINE,
	.operands = "NET",
	.summary = "Check that packets arrive, within the bounds, whatever fails",
	.details = "Runs the module's forwarding code between all pairs of nodes, under all sets of\n"
		   "faults or a seeded sample of them, and checks each walk against a search of the\n"
		   "graph. Names the cuts that no scheme can survive. If a check fails, it prints a\n"
		   "'trace' command that shows the case, and exits with 1. Shared prefixes get a\n"
		   "sample of their own, in which owners die and withdraw.",
	.example = "ftroute verify core.net\n"
		   "ftroute verify core.net --faults 1 --nodes --json",
	.min_words = 1,
	.max_words = 1,
	.flags = { verify_flags, json_flags },
	.run = run_verify,
};

REGISTER_COMMAND(verify_command);
