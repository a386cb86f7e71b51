// SPDX-License-Identifier: GPL-2.0-only
/*
 * A reader hands in a shared segment, such as a bridge or a collision domain, as a
 * node. Here it is replaced by a link between each pair of the nodes on it.
 */
#include "base/memory.h"
#include "base/plural.h"
#include "topology/draft.h"

#define NONE U32_MAX

struct segment {
	u32 parent;	/* segments that are linked to each other are one */
	u32 first, last;	/* of the links that attach nodes to it */
	u32 count;
};

static u32 root_of(struct segment *segments, u32 node)
{
	while (segments[node].parent != node)
		node = segments[node].parent = segments[segments[node].parent].parent;
	return node;
}

static int node_side(const struct draft *draft, const struct draft_link *link)
{
	return draft->nodes[link->link.end[0]].segment;
}

/* Packets cross both attachments, so their delays and losses add up. */
static void join(struct draft *draft, u32 from, u32 to)
{
	struct draft_link *pair = array_push(draft->links, draft->link_count);
	const struct draft_link *halves[] = { &draft->links[from], &draft->links[to] };
	const struct link *a = &halves[0]->link, *b = &halves[1]->link;

	for (int side = 0; side < 2; side++) {
		int at = node_side(draft, halves[side]);
		const char *interface = halves[side]->link.interface[at];

		pair->link.end[side] = halves[side]->link.end[at];
		pair->link.interface[side] = interface ? xstrdup(interface) : NULL;
	}
	pair->line = halves[1]->line;
	pair->length = max_t(double, halves[0]->length, halves[1]->length);
	pair->link.delay_us = min_t(u64, (u64)a->delay_us + b->delay_us, U32_MAX);
	pair->link.loss_ppm = a->loss_ppm + b->loss_ppm - (u64)a->loss_ppm * b->loss_ppm / 1000000;
	pair->link.rate_bps = lower_rate(a->rate_bps, b->rate_bps);
}

static int link_pairs(struct draft *draft, struct segment *segments)
{
	const u32 count = draft->link_count;
	u32 *next = xcalloc(count, sizeof(*next));
	u64 pairs = 0;

	for (u32 i = 0; i < count && pairs <= READ_MAX_EXPANSION; i++) {
		int side = node_side(draft, &draft->links[i]);
		u32 node = draft->links[i].link.end[side], other = draft->links[i].link.end[!side];
		struct segment *segment = &segments[root_of(segments, other)];

		if (draft->nodes[node].segment || !draft->nodes[other].segment)
			continue;
		draft->place.line = draft->links[i].line;
		for (u32 k = 0, j = segment->first; k < segment->count; k++, j = next[j])
			if (draft->links[j].link.end[node_side(draft, &draft->links[j])] != node)
				join(draft, j, i);
		pairs += segment->count;
		*(segment->count++ ? &next[segment->last] : &segment->first) = i;
		segment->last = i;
	}
	free(next);
	if (pairs > READ_MAX_EXPANSION)
		return fail(STATUS_INPUT, "segments expand this file past the limit of %u links",
			    READ_MAX_EXPANSION);
	draft->place.line = 0;
	return 0;
}

static void remove_segments(struct draft *draft)
{
	u32 *number = xcalloc(draft->node_count, sizeof(*number)), nodes = 0, links = 0;

	for (u32 node = 0; node < draft->node_count; node++) {
		number[node] = draft->nodes[node].segment ? NONE : nodes;
		if (number[node] == NONE)
			node_free(&draft->nodes[node].node);
		else
			draft->nodes[nodes++] = draft->nodes[node];
	}
	for (u32 i = 0; i < draft->link_count; i++) {
		struct link *link = &draft->links[i].link;

		link->end[0] = number[link->end[0]];
		link->end[1] = number[link->end[1]];
		if (link->end[0] == NONE || link->end[1] == NONE)
			link_free(link);
		else
			draft->links[links++] = draft->links[i];
	}
	draft->node_count = nodes;
	draft->link_count = links;
	free(number);
}

int draft_expand_segments(struct draft *draft)
{
	struct segment *segments;
	u32 count = 0;
	int status;

	for (u32 node = 0; node < draft->node_count; node++)
		count += draft->nodes[node].segment;
	if (!count)
		return 0;
	segments = xcalloc(draft->node_count, sizeof(*segments));
	for (u32 node = 0; node < draft->node_count; node++)
		segments[node].parent = node;
	for (u32 i = 0; i < draft->link_count; i++) {
		const u32 *end = draft->links[i].link.end;
		u32 root = root_of(segments, end[0]);

		if (draft->nodes[end[0]].segment && draft->nodes[end[1]].segment)
			segments[root].parent = root_of(segments, end[1]);
	}
	status = link_pairs(draft, segments);
	free(segments);
	remove_segments(draft);
	draft_note(draft, "; %u shared segment%s as links between each pair of nodes", count,
		   plural(count));
	return status ?: draft->node_count ? 0 : fail(STATUS_INPUT, NO_NODES);
}
