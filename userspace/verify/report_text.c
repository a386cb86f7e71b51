// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "base/plural.h"
#include "verify/replay.h"
#include "verify/report.h"

#define CUTS_SHOWN 10

static void print_method(const struct campaign *campaign)
{
	u64 cases = score_cases(&campaign->score);

	if (campaign->judge.owners)
		fputs("Shared prefixes, with some owners withdrawn. ", stdout);
	if (campaign->nodes)
		fputs("One dead node", stdout);
	else
		printf("Up to %u dead link%s", campaign->faults, plural(campaign->faults));
	fputs(campaign->judge.known ? ", known to the source: " : ": ", stdout);
	if (campaign->exhaustive)
		printf("all %llu cases.\n", cases);
	else if (campaign->possible <= MAX_CASES)
		printf("a sample of %llu cases, seed %llu (--cases %.0f tries all).\n", cases,
		       campaign->seed, campaign->possible);
	else
		printf("a sample of %llu cases, seed %llu.\n", cases, campaign->seed);
}

static void print_row(const struct campaign *campaign, u32 faults)
{
	const struct row *row = &campaign->score.rows[faults];

	if (campaign->nodes)
		printf("%6s", "node");
	else
		printf("%6u", faults);
	printf(" %9llu %9llu %8llu %9llu %6llu", row->cases, row->delivered, row->split,
	       row->undecided, row->failed);
	for (enum packet packet = 0; packet < PACKETS && row->delivered; packet++) {
		u64 bound = campaign->nodes ? 0 : stretch_bound(&campaign->judge, packet, faults);

		printf("  %6.2f %7.2f", mean_stretch(row, packet), row->stretch[packet].worst);
		if (bound)
			printf(" %6llu", bound);
		else
			printf(" %6s", "-");
	}
	putchar('\n');
}

static void print_campaign(const struct campaign *campaign)
{
	print_method(campaign);
	printf("%52s  %21s  %21s\n", "", "stretch, first packet", "stretch, settled");
	printf("%6s %9s %9s %8s %9s %6s", "faults", "cases", "delivered", "split", "undecided",
	       "failed");
	for (enum packet packet = 0; packet < PACKETS; packet++)
		printf("  %6s %7s %6s", "mean", "worst", "bound");
	putchar('\n');
	for (u32 faults = 0; faults < ARRAY_SIZE(campaign->score.rows); faults++)
		if (campaign->score.rows[faults].cases)
			print_row(campaign, faults);
	putchar('\n');
}

static void print_cut(const struct graph *graph, const u32 *links, u32 size)
{
	for (u32 i = 0; i < size; i++) {
		char *names[2];

		name_link(graph, links[i], names);
		printf("%s%s - %s", i ? ", " : "    ", names[0], names[1]);
		free(names[0]);
		free(names[1]);
	}
	putchar('\n');
}

static void print_cuts(const struct graph *graph, const struct small_cuts *cuts, u32 wanted)
{
	puts("Cuts that no scheme can survive:");
	for (u32 size = 1; size <= cuts->sizes; size++) {
		const struct cut_class *class = &cuts->of_size[size - 1];

		if (size == 1)
			printf("  bridges: %llu\n", class->count);
		else
			printf("  of %u links: %llu\n", size, class->count);
		for (u32 i = 0; i < class->count && i < CUTS_SHOWN; i++)
			print_cut(graph, class->links[i], size);
		if (class->count > CUTS_SHOWN)
			printf("    and %llu more\n", class->count - CUTS_SHOWN);
	}
	if (cuts->sizes < wanted)
		printf("  of %u links or more: not counted\n", cuts->sizes + 1);
	putchar('\n');
}

static void print_counterexample(const struct campaign *campaign, const char *net_path)
{
	const struct score *score = &campaign->score;
	u32 dead = score->counterexample.dead.count;
	u32 planned = campaign->judge.summary->header_faults;
	char *command;

	if (!score->flaw)
		return;
	command = replay_command(&campaign->judge, net_path, &score->counterexample);
	printf("FAILED: a packet %s.\n  %s\n", flaw_text(score->flaw), command);
	if (dead > planned)
		printf("  That is %u dead links; the network is compiled for %u.\n", dead, planned);
	free(command);
}

void report_print(const struct report *report)
{
	const struct campaign *links = report->campaigns[DEAD_LINKS];

	for (int i = 0; i < CAMPAIGNS; i++)
		if (report->campaigns[i])
			print_campaign(report->campaigns[i]);
	print_cuts(links->judge.graph, report->cuts, links->faults);
	for (int i = 0; i < CAMPAIGNS; i++)
		if (report->campaigns[i])
			print_counterexample(report->campaigns[i], report->net_path);
	if (report_passes(report))
		puts("Passed: every packet that had a path arrived, and none broke a bound.");
}
