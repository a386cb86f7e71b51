// SPDX-License-Identifier: GPL-2.0-only
/*
 * This runs the core's decoder on hard cases. The first fault lies on the tree path, and each
 * further fault lies on the path that the decoder returned last.
 *
 *	decode-trials count N	checks N decodes with forced sketches against a search
 *	decode-trials time	compares the time of one decode with that of one search
 */
#include <stdio.h>

#include "base/clock.h"
#include "base/command.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "core/decode/decode.h"
#include "graph/generate.h"
#include "labels/forest.h"
#include "support/faults.h"
#include "tree/cut_labels.h"

#define MAX_FAULTS		16
#define DECODES_PER_GRAPH	1000	/* Each batch uses a new graph and new hash seeds. */
#define UNDECIDED_ONE_IN	1000000
#define TIMED_CASES		2000

/* A trial is a graph with one labelled tree, and the current question about it. */
struct trial {
	struct random random;
	struct graph graph;
	struct search search;
	struct tree tree;
	struct cut_labels labels;
	struct buffer crossings[MAX_FAULTS];
	struct ftr_cut cuts[MAX_FAULTS];
	struct link_set dead;
	struct ftr_query query;
	struct ftr_chain chain;
	struct buffer work;
};

struct counts {
	u64 wanted;
	u64 answers[FTR_DAMAGED + 1];
	u64 wrong;
};

static void trial_init(struct trial *trial, struct recipe recipe, u32 f, bool forced_sketches)
{
	struct cut_options options = { .heaviest = UNBOUNDED, .forced_sketches = forced_sketches };
	u32 root;

	*trial = (struct trial){ .random = { recipe.seed } };
	if (graph_generate(&recipe, &trial->graph))
		abort();
	options.seed = random_next(&trial->random);
	trial->query = (struct ftr_query){ .seed = options.seed, .cuts = trial->cuts };
	root = random_below(&trial->random, trial->graph.node_count);
	search_init(&trial->search, &trial->graph);
	search_run(&trial->search, &root, 1, NO_LIMITS);
	tree_init(&trial->tree, &trial->graph);
	tree_build(&trial->tree, &trial->search, f, f);
	cut_labels_build(&trial->labels, &trial->tree, &options);
}

static void trial_free(struct trial *trial)
{
	for (int i = 0; i < MAX_FAULTS; i++)
		buffer_free(&trial->crossings[i]);
	buffer_free(&trial->work);
	free(trial->dead.links);
	cut_labels_free(&trial->labels);
	tree_free(&trial->tree);
	search_free(&trial->search);
	graph_free(&trial->graph);
}

static enum ftr_answer decode(struct trial *trial)
{
	size_t room = ftr_decode_room(&trial->query);

	return ftr_decode(&trial->query, buffer_reserve(&trial->work, room), room, &trial->chain);
}

static void new_pair(struct trial *trial)
{
	u32 count = trial->tree.count, from = random_below(&trial->random, count);
	u32 to = (from + 1 + random_below(&trial->random, count - 1)) % count;

	trial->query.from = tree_place(&trial->tree, from);
	trial->query.to = tree_place(&trial->tree, to);
	trial->query.cut_count = 0;
	free(trial->dead.links);
	trial->dead = (struct link_set){};
	decode(trial);
}

/*
 * Returns a random link of the decoded path, or NO_LINK if that path is broken or uses a dead link.
 */
static u32 walk_chain(struct trial *trial)
{
	const struct member *members = trial->tree.members;
	u32 at = trial->query.from.span.dfs, picked = NO_LINK, seen = 0;

	for (u32 i = 0; i < trial->chain.leg_count; i++) {
		const struct ftr_leg *leg = &trial->chain.legs[i];
		u32 ends[2] = { at, leg->to.span.dfs };
		const u32 *end;

		while (ends[0] != ends[1]) {
			u32 *lower = &ends[ends[0] < ends[1]];

			if (link_set_has(&trial->dead, members[*lower].link))
				return NO_LINK;
			if (!random_below(&trial->random, ++seen))
				picked = members[*lower].link;
			*lower = members[*lower].parent;
		}
		at = leg->to.span.dfs;
		if (i + 1 == trial->chain.leg_count)
			break;
		end = trial->graph.links[leg->link].end;
		if (link_set_has(&trial->dead, leg->link) ||
		    (end[0] != members[at].node && end[1] != members[at].node))
			return NO_LINK;
		if (!random_below(&trial->random, ++seen))
			picked = leg->link;
		at = trial->tree.dfs_of[end[end[0] == members[at].node]];
	}
	return at == trial->query.to.span.dfs ? picked : NO_LINK;
}

static void add_fault(struct trial *trial, u32 link)
{
	struct buffer *crossing = &trial->crossings[trial->query.cut_count];
	struct ftr_cut *cut = &trial->cuts[trial->query.cut_count++];
	u32 below = member_below(&trial->tree, link);

	link_set_add(&trial->dead, link);
	cut->link = link;
	if (below) {
		cut->label = cut_label(&trial->labels, below);
		return;
	}
	crossing->len = 0;
	put_varint(crossing, FTR_FORM_CROSSING);
	put_tree_crossing(crossing, &trial->tree, link, false);
	cut->label = (struct ftr_bytes){ crossing->data, crossing->len };
}

static bool search_connects(struct trial *trial)
{
	const struct member *members = trial->tree.members;

	return distance_without(&trial->search, members[trial->query.from.span.dfs].node,
				members[trial->query.to.span.dfs].node, &trial->dead) != UNBOUNDED;
}

/* A valid path proves that "connected" is right, so only "disconnected" needs a search. */
static void count_on_graph(void *context, unsigned int thread, size_t job)
{
	static const struct recipe recipes[] = {
		{ "torus", { 12, 12 }, .size_count = 2 },
		{ "grid", { 5, 30 }, .size_count = 2 },
		{ "regular", { 128, 3 }, .size_count = 2 },
		{ "regular", { 128, 5 }, .size_count = 2 },
		{ "power-law", { 200, 2 }, .size_count = 2 },
		{ "wheel", { 60 }, .size_count = 1 },
		{ "random", { 100, 130 }, .size_count = 2 },
		{ "random", { 60, 600 }, .size_count = 2 },
	};
	struct recipe recipe = recipes[job % ARRAY_SIZE(recipes)];
	struct counts *counts = context;
	u64 left = min_t(u64, DECODES_PER_GRAPH, counts->wanted - job * DECODES_PER_GRAPH);
	u32 next = NO_LINK;
	struct trial trial;

	recipe.seed = job;
	recipe.max_weight = 10;
	trial_init(&trial, recipe, 2, true);
	while (left--) {
		enum ftr_answer answer;

		if (next == NO_LINK || trial.query.cut_count == MAX_FAULTS) {
			new_pair(&trial);
			next = walk_chain(&trial);
		}
		add_fault(&trial, next);
		answer = decode(&trial);
		next = answer == FTR_CONNECTED ? walk_chain(&trial) : NO_LINK;
		__atomic_add_fetch(&counts->answers[answer], 1, __ATOMIC_RELAXED);
		if (answer == FTR_DAMAGED || (answer == FTR_CONNECTED && next == NO_LINK) ||
		    (answer == FTR_DISCONNECTED && search_connects(&trial)))
			__atomic_add_fetch(&counts->wrong, 1, __ATOMIC_RELAXED);
	}
	trial_free(&trial);
}

static int count_answers(u64 wanted)
{
	struct counts counts = { .wanted = wanted };

	parallel_run("Graphs", parallel_cores(), DIV_ROUND_UP(wanted, DECODES_PER_GRAPH),
		     count_on_graph, &counts);
	printf("%llu decodes with forced sketches: %llu connected, %llu disconnected, %llu undecided, %llu wrong\n",
	       wanted, counts.answers[FTR_CONNECTED], counts.answers[FTR_DISCONNECTED],
	       counts.answers[FTR_UNDECIDED], counts.wrong);
	return counts.wrong ||
	       counts.answers[FTR_UNDECIDED] > DIV_ROUND_UP(wanted, UNDECIDED_ONE_IN);
}

static double now_us(void)
{
	return clock_now_ns() / 1e3;
}

static int compare_times(const void *left, const void *right)
{
	const double *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

/* This reports medians, because other programs may disturb single measurements. */
static void time_decodes(struct recipe recipe, u32 f, bool forced_sketches)
{
	static double times[2][TIMED_CASES];
	struct trial trial;

	trial_init(&trial, recipe, f, forced_sketches);
	for (int i = 0; i < TIMED_CASES; i += trial.query.cut_count == f) {
		enum ftr_answer answer = FTR_CONNECTED;
		double start;

		for (new_pair(&trial); answer == FTR_CONNECTED && trial.query.cut_count < f;) {
			add_fault(&trial, walk_chain(&trial));
			start = now_us();
			answer = decode(&trial);
			times[0][i] = now_us() - start;
		}
		start = now_us();
		search_connects(&trial);
		times[1][i] = now_us() - start;
	}
	for (int i = 0; i < 2; i++)
		qsort(times[i], TIMED_CASES, sizeof(double), compare_times);
	printf("%-10s %2u %8.1f%% %10.1f %10.1f %10.1f %14.3f\n", recipe.kind, f,
	       100.0 * trial.labels.sketches / (trial.tree.count - 1), times[0][TIMED_CASES / 2],
	       times[0][TIMED_CASES * 9 / 10], times[1][TIMED_CASES / 2],
	       times[0][TIMED_CASES / 2] / times[1][TIMED_CASES / 2]);
	trial_free(&trial);
}

static int time_all(void)
{
	static const struct recipe recipes[] = {
		{ "grid", { 32, 32 }, .size_count = 2, .seed = 1, .max_weight = 100 },
		{ "power-law", { 1024, 2 }, .size_count = 2, .seed = 1, .max_weight = 100 },
	};

	printf("%-10s %2s %9s %10s %10s %10s %14s\n", "1024 nodes", "f", "sketches", "median us",
	       "90th us", "search us", "decode/search");
	for (size_t i = 0; i < ARRAY_SIZE(recipes); i++)
		for (int forced = 0; forced < 2; forced++)
			for (u32 f = 2; f <= 8; f *= 4)
				time_decodes(recipes[i], f, forced);
	return 0;
}

int main(int argc, char **argv)
{
	u64 wanted;

	if (argc == 2 && !strcmp(argv[1], "time"))
		return time_all();
	if (argc == 3 && !strcmp(argv[1], "count") &&
	    !parse_number("N", argv[2], 1, U32_MAX, &wanted))
		return count_answers(wanted);
	fputs("usage: decode-trials count N | time\n", stderr);
	return STATUS_INPUT;
}
