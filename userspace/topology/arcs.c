// SPDX-License-Identifier: GPL-2.0-only
/* u->v and v->u pair off into one link, which stands where the first of them stood. */
#include "base/memory.h"
#include "base/plural.h"
#include "topology/draft.h"

/*
 * Among parallel arcs, those that are most alike pair off first. Each round
 * compares less than the one before.
 */
enum round {
	ALL_ALIKE,
	SAME_INTERFACES,
	SAME_ENDS,
	ROUNDS
};

/* One of the arcs that share a higher end. */
struct entry {
	u32 lower;
	struct draft_link *arc;
};

static bool is_backward(const struct draft_link *arc)
{
	return arc->link.end[0] > arc->link.end[1];
}

/* The interface at the lower node if @side is 0, and at the higher node if it is 1. */
static char **interface_at(struct draft_link *arc, int side)
{
	return &arc->link.interface[side ^ is_backward(arc)];
}

static int compare_alike(const struct entry *a, const struct entry *b, enum round round)
{
	int order = (a->lower > b->lower) - (a->lower < b->lower);

	for (int side = 0; !order && round < SAME_ENDS && side < 2; side++)
		order = strcmp(*interface_at(a->arc, side) ?: "",
			       *interface_at(b->arc, side) ?: "");
	if (!order && round == ALL_ALIKE)
		order = (a->arc->length > b->arc->length) - (a->arc->length < b->arc->length);
	return order;
}

static int compare(const void *left, const void *right, void *round)
{
	const struct entry *a = left, *b = right;

	return compare_alike(a, b, *(enum round *)round) ?:
	       is_backward(a->arc) - is_backward(b->arc) ?: (a->arc > b->arc) - (a->arc < b->arc);
}

/* Arcs that name different interfaces are different cables, and stay apart. */
static void pair(struct draft_link *first, struct draft_link *second, struct tally *unequal)
{
	for (int side = 0; side < 2; side++) {
		const char *ours = *interface_at(first, side);
		const char *theirs = *interface_at(second, side);

		if (ours && theirs && strcmp(ours, theirs) != 0)
			return;
	}
	for (int side = 0; side < 2; side++) {
		if (!*interface_at(first, side)) {
			*interface_at(first, side) = *interface_at(second, side);
			*interface_at(second, side) = NULL;
		}
	}
	if (first->length != second->length)
		tally_add(unequal, second->line);
	first->length = max_t(double, first->length, second->length);
	/* A link is the same in both directions, so it takes the worse of each. */
	first->link.delay_us = max_t(u32, first->link.delay_us, second->link.delay_us);
	first->link.loss_ppm = max_t(u32, first->link.loss_ppm, second->link.loss_ppm);
	first->link.rate_bps = lower_rate(first->link.rate_bps, second->link.rate_bps);
	first->arc = false;
	second->arc = false;
	second->paired = true;
}

/* Pairs within each run of alike arcs, and returns how many are left for the next round. */
static size_t pair_round(struct entry *entries, size_t count, enum round round,
			 struct tally *unequal)
{
	size_t left = 0, back, end;

	qsort_r(entries, count, sizeof(*entries), compare, &round);
	for (size_t start = 0; start < count; start = end) {
		back = start;
		for (end = start; end < count; end++) {
			if (compare_alike(&entries[start], &entries[end], round))
				break;
			back += !is_backward(entries[end].arc);
		}
		for (size_t a = start, b = back; a < back && b < end; a++, b++) {
			bool in_order = entries[a].arc < entries[b].arc;

			pair(entries[in_order ? a : b].arc, entries[in_order ? b : a].arc, unequal);
		}
	}
	for (size_t i = 0; i < count; i++) {
		bool parallel = (i && entries[i - 1].lower == entries[i].lower) ||
				(i + 1 < count && entries[i + 1].lower == entries[i].lower);

		if (parallel && entries[i].arc->arc)
			entries[left++] = entries[i];
	}
	return left;
}

static u32 higher_end(const struct draft_link *arc)
{
	return arc->link.end[!is_backward(arc)];
}

/* Sorts the arcs by their higher end, by counting. The arcs of node v end at @stops[v]. */
static void group_arcs(struct draft *draft, struct entry *entries, u32 *stops)
{
	for (u32 i = 0; i < draft->link_count; i++) {
		draft->links[i].arc |= draft->directed;
		stops[higher_end(&draft->links[i]) + 1] += draft->links[i].arc;
	}
	for (u32 node = 1; node < draft->node_count; node++)
		stops[node] += stops[node - 1];
	for (u32 i = 0; i < draft->link_count; i++) {
		struct draft_link *arc = &draft->links[i];

		if (arc->arc)
			entries[stops[higher_end(arc)]++] =
				(struct entry){ arc->link.end[is_backward(arc)], arc };
	}
}

void draft_pair_arcs(struct draft *draft)
{
	struct entry *entries = xcalloc(draft->link_count, sizeof(*entries));
	u32 *stops = xcalloc(draft->node_count + 1, sizeof(*stops));
	struct tally unequal = {};

	group_arcs(draft, entries, stops);
	for (u32 node = 0, start = 0; node < draft->node_count; start = stops[node++]) {
		size_t count = stops[node] - start;

		for (enum round round = 0; count > 1 && round < ROUNDS; round++)
			count = pair_round(entries + start, count, round, &unequal);
	}
	if (unequal.count)
		place_warn(&draft->place, unequal.line,
			   "the two directions of %u link%s differ in weight; took the larger",
			   unequal.count, plural(unequal.count));
	free(entries);
	free(stops);
}
