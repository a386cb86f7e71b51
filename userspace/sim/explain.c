// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/plural.h"
#include "graph/prefix.h"
#include "graph/search.h"
#include "sim/explain.h"

#define LINE_WIDTH 100

struct context {
	const struct net_summary *summary;
	const struct graph *graph;
	u64 shortest;
	bool shared;	/* the packet is for a prefix that has several owners */
};

static const char *name_of(const struct context *context, u32 node)
{
	return context->graph->nodes[node].name;
}

static double length_of(const struct context *context, u64 weight)
{
	return graph_length(context->graph->exponent, weight);
}

static void print_hops(const struct context *context, const char *title, const struct walk *walk,
		      u32 first, u32 last)
{
	int column = printf("     %s%s", title, name_of(context, walk->hops[first].node));

	for (u32 i = first + 1; i <= last; i++) {
		const char *name = name_of(context, walk->hops[i].node);

		if (column + strlen(name) + 4 > LINE_WIDTH)
			column = printf("\n      ") - 1;
		column += printf(" -> %s", name);
	}
	putchar('\n');
}

static void print_tree(const struct context *context, const struct attempt *attempt)
{
	if (attempt->twin)
		printf("twin tree %u", attempt->tree);
	else if (attempt->escapes)
		printf("escape tree %u, as if a whole node were dead", attempt->tree);
	else if (attempt->spread && attempt->tree < context->graph->node_count)
		printf("one of the shortest paths to %s", name_of(context, attempt->tree));
	else if (attempt->role == FTR_ROLE_DIRECT && attempt->tree < context->graph->node_count)
		printf("the direct tree of %s", name_of(context, attempt->tree));
	else if (attempt->role == FTR_ROLE_SPARE)
		printf("spare tree %u", attempt->tree);
	else
		printf("cover tree %u (scale %u, radius %.12g)", attempt->tree, attempt->scale,
		       length_of(context, context->summary->lightest << attempt->scale));
	if (attempt->legs > 1)
		printf(", leaving it over %u link%s", attempt->legs - 1,
		       plural(attempt->legs - 1));
	puts(":");
}

static void print_learned(const struct attempt *attempt)
{
	if (attempt->twin)
		return;
	if (attempt->label == FTR_LABEL_FOLLOWS)
		printf("     learned: the link's label in this tree, %u bytes in %u report%s%s\n",
		       attempt->label_bytes, attempt->reports, plural(attempt->reports),
		       attempt->fetched ? ", fetched from a sibling" : "");
	else if (attempt->label == FTR_LABEL_LOST)
		puts("     learned: the link's number; all that keep its label are cut off");
	else if (attempt->escapes)
		puts("     learned: the link's number; an escape tree has no link labels");
	else if (attempt->role == FTR_ROLE_DIRECT)
		puts("     learned: the link's number; a direct tree has no labels");
	else
		puts("     learned: the link's number; one outside the tree needs no label");
}

/* Prints the hops from *@at to a dead link, under @title, and then the link. */
static void print_to_fault(const struct context *context, const char *title,
			   const struct walk *walk, u32 *at, u32 hop, u32 far)
{
	if (hop > *at)
		print_hops(context, title, walk, *at, hop);
	printf("     dead: the link from %s to %s\n", name_of(context, walk->hops[hop].node),
	       name_of(context, far));
	*at = hop;
}

static void print_attempt(const struct context *context, const struct walk *walk, u32 index)
{
	const struct attempt *attempt = &walk->attempts[index];
	u32 last = index + 1 < walk->attempt_count ? attempt[1].first_hop : walk->hop_count - 1;
	u32 at = attempt->first_hop;
	const char *title = "";

	if (context->shared)
		printf("  %u. To %s, by ", index + 1, name_of(context, attempt->to));
	else
		printf("  %u. By ", index + 1);
	print_tree(context, attempt);
	for (u32 hop = at; hop < last; hop++) {
		const u32 *end;

		if (walk->hops[hop].rehashed_link == NO_LINK)
			continue;
		end = context->graph->links[walk->hops[hop].rehashed_link].end;
		print_to_fault(context, title, walk, &at, hop, end[end[0] == walk->hops[hop].node]);
		title = "rehashed: ";
	}
	if (attempt->repaired_link != NO_LINK) {
		print_to_fault(context, title, walk, &at, attempt->repair_hop,
			       attempt->repaired_far);
		title = "repaired: ";
	}
	if (attempt->blocked_link != NO_LINK)
		print_to_fault(context, title, walk, &at, attempt->blocked_hop,
			       attempt->blocked_far);
	else if (attempt->dead_link != NO_LINK)
		print_to_fault(context, title, walk, &at, attempt->turn_hop, attempt->far);
	if (attempt->declined) {
		print_hops(context, title, walk, at, attempt->turn_hop);
		printf("     declined: %s has withdrawn the prefix\n", name_of(context, attempt->to));
		print_hops(context, "back: ", walk, attempt->turn_hop, last);
		return;
	}
	if (attempt->dead_link == NO_LINK) {
		print_hops(context, title, walk, at, last);
		return;
	}
	if (last > at)
		print_hops(context, "back: ", walk, at, last);
	print_learned(attempt);
}

static void print_walk(const struct context *context, const char *title, const struct walk *walk)
{
	printf("%s:\n", title);
	for (u32 i = 0; i < walk->attempt_count; i++)
		print_attempt(context, walk, i);
	switch (walk->outcome) {
	case OUTCOME_DELIVERED:
		printf("  Delivered: %u hop%s, length %.12g, stretch %.2f.\n", walk->hop_count - 1,
		       plural(walk->hop_count - 1), length_of(context, walk->length),
		       context->shortest ? (double)walk->length / (double)context->shortest : 1);
		break;
	case OUTCOME_UNREACHABLE:
		puts(context->shared ? "  Not delivered: every owner is cut off or has withdrawn." :
				       "  Not delivered: the faults have disconnected the two.");
		break;
	case OUTCOME_NO_OWNER:
		puts("  Not delivered: no node has that address, or a prefix that holds it.");
		break;
	case OUTCOME_UNDECIDED:
		puts("  Not delivered: undecided. No route was found, nor ruled out.");
		break;
	case OUTCOME_DROPPED:
		puts("  Not delivered: dropped on the way.");
		break;
	}
}

void explain_journey(struct net *net, const struct graph *graph, const struct question *question,
		     const struct journey *journey, u64 shortest)
{
	struct context context = { net_summary(net), graph, shortest, question->owners.count };
	char text[PREFIX_TEXT_BYTES];
	bool met_fault = journey->first.bounces || journey->first.repairs;
	bool spread = journey->first.attempt_count && journey->first.attempts->spread;

	if (context.shared)
		printf("%s has %u owners. ", prefix_print(&question->owners.prefix, text),
		       question->owners.count);
	printf("From %s to %s with %u dead link%s", name_of(&context, question->from),
	       question->to == NO_NODE ? "any owner" : name_of(&context, question->to),
	       question->dead.count, plural(question->dead.count));
	if (context.shortest == UNBOUNDED)
		puts("; no path is left.\n");
	else
		printf("; the shortest path has length %.12g.\n\n",
		       length_of(&context, context.shortest));
	print_walk(&context, met_fault ? "The first packet" : spread ? "Every packet of the flow" :
		   "Every packet", &journey->first);
	if (met_fault && journey->settled.outcome == OUTCOME_DELIVERED)
		print_walk(&context, "\nLater packets", &journey->settled);
	if (spread && !question->flow)
		puts("\nFlows are spread over several paths. See --all-paths, or pick one with --flow.");
}
