// SPDX-License-Identifier: GPL-2.0-only
/*
 * A minimal cut is a minimal set of links whose cycle-space samples XOR to zero:
 * some with independent samples, and a last one whose sample is their sum.
 */
#include "base/memory.h"
#include "labels/forest.h"
#include "verify/choose.h"
#include "verify/small_cuts.h"

/* A second or two of work, and enough for the cuts of two links in any graph. */
#define MAX_LOOKUPS FTR_MAX_LINKS

struct sampled {
	u64 word;
	u32 link;
};

struct finder {
	struct sampled *links;	/* by word, then by link */
	u32 count;
	u32 size;
	struct cut_class *found;
	u32 chosen[MAX_CUT_LINKS];
	u64 basis[MAX_CUT_LINKS];	/* spans the chosen words; no two have the same top bit */
};

static int compare_sampled(const void *left, const void *right)
{
	const struct sampled *a = left, *b = right;

	if (a->word != b->word)
		return a->word < b->word ? -1 : 1;
	return (a->link > b->link) - (a->link < b->link);
}

/* The first index from @low on that does not come before @word and @link. */
static u32 first_from(const struct finder *finder, u32 low, u64 word, u32 link)
{
	const struct sampled wanted = { word, link };
	u32 high = finder->count;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (compare_sampled(&finder->links[middle], &wanted) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static void complete(struct finder *finder, u32 from, u64 sum)
{
	u32 start = first_from(finder, from, sum, 0), end;
	struct cut_class *found = finder->found;

	if (start == finder->count || finder->links[start].word != sum)
		return;
	end = first_from(finder, start, sum, NO_LINK);
	for (; start < end && found->count < CUTS_LISTED; start++) {
		finder->chosen[finder->size - 1] = finder->links[start].link;
		memcpy(found->links[found->count++], finder->chosen, sizeof(finder->chosen));
	}
	found->count += end - start;
}

static void extend(struct finder *finder, u32 depth, u32 from, u64 sum)
{
	if (depth + 1 == finder->size) {
		complete(finder, from, sum);
		return;
	}
	for (u32 at = from; at < finder->count; at++) {
		u64 rest = finder->links[at].word;

		for (u32 i = 0; i < depth; i++)
			rest = min_t(u64, rest, rest ^ finder->basis[i]);
		if (!rest)
			continue;
		finder->basis[depth] = rest;
		finder->chosen[depth] = finder->links[at].link;
		extend(finder, depth + 1, at + 1, sum ^ finder->links[at].word);
	}
}

static void sample_tree(void *words, const struct tree *tree)
{
	sample_cycles(tree, 0, words);
}

struct small_cuts *find_small_cuts(const struct graph *graph, u32 most)
{
	struct small_cuts *cuts = xcalloc(1, sizeof(*cuts));
	u64 *words = xcalloc(graph->link_count, sizeof(*words));
	struct finder finder = {
		.links = xcalloc(graph->link_count, sizeof(*finder.links)),
		.count = graph->link_count,
	};

	forest_walk(graph, sample_tree, words);
	for (u32 link = 0; link < finder.count; link++)
		finder.links[link] = (struct sampled){ words[link], link };
	qsort(finder.links, finder.count, sizeof(*finder.links), compare_sampled);
	while (cuts->sizes < min_t(u32, most, MAX_CUT_LINKS) &&
	       binomial(finder.count, cuts->sizes) <= MAX_LOOKUPS) {
		finder.found = &cuts->of_size[cuts->sizes];
		finder.size = ++cuts->sizes;
		extend(&finder, 0, 0, 0);
	}
	free(finder.links);
	free(words);
	return cuts;
}
