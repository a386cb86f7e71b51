// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/plural.h"
#include "graph/search.h"
#include "sim/explain.h"

#define LINE_WIDTH 100

struct story {
	const struct net_summary *summary;
	struct graph graph;
	u64 shortest;
};

static const char *name_of(const struct story *story, u32 node)
{
	return story->graph.nodes[node].name;
}

static double length_of(const struct story *story, u64 weight)
{
	return graph_length(story->graph.exponent, weight);
}

static void tell_hops(const struct story *story, const char *title, const struct walk *walk,
		      u32 first, u32 last)
{
	int column = printf("     %s%s", title, name_of(story, walk->hops[first].node));

	for (u32 i = first + 1; i <= last; i++) {
		const char *name = name_of(story, walk->hops[i].node);

		if (column + strlen(name) + 4 > LINE_WIDTH)
			column = printf("\n      ") - 1;
		column += printf(" -> %s", name);
	}
	putchar('\n');
}

static void tell_tree(const struct story *story, const struct attempt *attempt)
{
	if (attempt->role == FTR_ROLE_DIRECT && attempt->tree < story->graph.node_count)
		printf("the direct tree of %s", name_of(story, attempt->tree));
	else if (attempt->role == FTR_ROLE_SPARE)
		printf("spare tree %u", attempt->tree);
	else
		printf("cover tree %u (scale %u, radius %.12g)", attempt->tree, attempt->scale,
		       length_of(story, story->summary->lightest << attempt->scale));
	if (attempt->legs > 1)
		printf(", leaving it over %u link%s", attempt->legs - 1,
		       plural(attempt->legs - 1));
	puts(":");
}

static void tell_lesson(const struct attempt *attempt)
{
	if (attempt->label == FTR_LABEL_FOLLOWS)
		printf("     learned: the link's label in this tree, %u bytes in %u report%s%s\n",
		       attempt->label_bytes, attempt->reports, plural(attempt->reports),
		       attempt->fetched ? ", fetched from a sibling" : "");
	else if (attempt->label == FTR_LABEL_LOST)
		puts("     learned: the link's number; all that keep its label are cut off");
	else if (attempt->role == FTR_ROLE_DIRECT)
		puts("     learned: the link's number; a direct tree has no labels");
	else
		puts("     learned: the link's number; one outside the tree needs no label");
}

static void tell_attempt(const struct story *story, const struct walk *walk, u32 index)
{
	const struct attempt *attempt = &walk->attempts[index];
	u32 last = index + 1 < walk->attempt_count ? attempt[1].first_hop : walk->hop_count - 1;

	printf("  %u. By ", index + 1);
	tell_tree(story, attempt);
	if (attempt->dead_link == NO_LINK) {
		tell_hops(story, "", walk, attempt->first_hop, last);
		return;
	}
	if (attempt->turn_hop > attempt->first_hop)
		tell_hops(story, "", walk, attempt->first_hop, attempt->turn_hop);
	printf("     dead: the link from %s to %s\n",
	       name_of(story, walk->hops[attempt->turn_hop].node), name_of(story, attempt->far));
	if (last > attempt->turn_hop)
		tell_hops(story, "back: ", walk, attempt->turn_hop, last);
	tell_lesson(attempt);
}

static void tell_walk(const struct story *story, const char *title, const struct walk *walk)
{
	printf("%s:\n", title);
	for (u32 i = 0; i < walk->attempt_count; i++)
		tell_attempt(story, walk, i);
	switch (walk->outcome) {
	case OUTCOME_DELIVERED:
		printf("  Delivered: %u hop%s, length %.12g, stretch %.2f.\n", walk->hop_count - 1,
		       plural(walk->hop_count - 1), length_of(story, walk->length),
		       story->shortest ? (double)walk->length / (double)story->shortest : 1);
		break;
	case OUTCOME_UNREACHABLE:
		puts("  Not delivered: the labels show that the two are disconnected.");
		break;
	case OUTCOME_UNDECIDED:
		puts("  Not delivered: undecided. No route was found, nor ruled out.");
		break;
	case OUTCOME_DROPPED:
		puts("  Not delivered: dropped on the way.");
		break;
	}
}

int story_tell(struct net *net, const struct question *question, const struct journey *journey)
{
	struct story story = { .summary = net_summary(net) };
	int status = net_graph(net, &story.graph);
	struct search search;

	if (status)
		return status;
	search_init(&search, &story.graph);
	search_without(&search, question->from, &question->dead);
	story.shortest = search_distance(&search, question->to);
	search_free(&search);

	printf("From %s to %s with %u dead link%s", name_of(&story, question->from),
	       name_of(&story, question->to), question->dead.count,
	       plural(question->dead.count));
	if (story.shortest == UNBOUNDED)
		puts("; no path is left.\n");
	else
		printf("; the shortest path has length %.12g.\n\n",
		       length_of(&story, story.shortest));
	tell_walk(&story, journey->first.bounces ? "The first packet" : "Every packet",
		  &journey->first);
	if (journey->first.bounces && journey->first.outcome == OUTCOME_DELIVERED)
		tell_walk(&story, "\nLater packets", &journey->settled);
	graph_free(&story.graph);
	return 0;
}
