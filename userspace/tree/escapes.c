// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "core/heap.h"
#include "tree/escapes.h"

#define RADIX_BITS	11
#define RADIX		(1U << RADIX_BITS)

struct escapes_scratch {
	struct escape *all;	/* by rising cost */
	struct escape *spare;	/* for sorting */
	u32 count;
	u64 *weights;		/* by arc; read in order, which the graph's links cannot be */
	u32 *index_of;		/* by arc: its place in @all */
	u32 *ancestors;		/* of the member that is being scanned, by level */
	u32 *link_open;		/* by member: union-find, to skip members that have their escape */
	u32 *node_open;
	u32 *first_sideways;	/* by member: a list of the escapes into a sibling's subtree */
	u32 *next_sideways;	/* by escape; both hold an index + 1, or 0 */
	bool *settled;		/* by member */
	struct ftr_heap heap;
};

void escapes_init(struct escapes *escapes, const struct graph *graph)
{
	size_t nodes = graph->node_count, arcs = 2 * (size_t)graph->link_count;
	struct escapes_scratch *scratch = xcalloc(1, sizeof(*scratch));

	escapes->round_link = xcalloc(nodes, sizeof(void *));
	escapes->round_node = xcalloc(nodes, sizeof(struct node_escape));
	escapes->level = xcalloc(nodes, sizeof(u32));
	escapes->scratch = scratch;
	scratch->all = xcalloc(arcs, sizeof(struct escape));
	scratch->spare = xcalloc(arcs, sizeof(struct escape));
	scratch->weights = xcalloc(arcs, sizeof(u64));
	for (size_t arc = 0; arc < arcs; arc++)
		scratch->weights[arc] = graph->links[graph->arcs[arc].link].weight;
	scratch->index_of = xcalloc(arcs, sizeof(u32));
	scratch->ancestors = xcalloc(nodes, sizeof(u32));
	scratch->link_open = xcalloc(nodes, sizeof(u32));
	scratch->node_open = xcalloc(nodes, sizeof(u32));
	scratch->first_sideways = xcalloc(nodes, sizeof(u32));
	scratch->next_sideways = xcalloc(arcs, sizeof(u32));
	scratch->settled = xcalloc(nodes, sizeof(bool));
	scratch->heap.entries = xcalloc(nodes + arcs, sizeof(struct ftr_heap_entry));
}

void escapes_free(struct escapes *escapes)
{
	struct escapes_scratch *scratch = escapes->scratch;
	void *all[] = {
		scratch->all, scratch->spare, scratch->weights, scratch->index_of,
		scratch->ancestors,
		scratch->link_open, scratch->node_open, scratch->first_sideways,
		scratch->next_sideways, scratch->settled, scratch->heap.entries, scratch,
		(void *)escapes->round_link, escapes->round_node, escapes->level,
	};

	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		free(all[i]);
}

/* The highest of @ancestors[0..level] that is not above @to. The last one is not, the root is. */
static u32 top_of(const struct tree *tree, const u32 *ancestors, u32 level, u32 to)
{
	u32 above = 0;

	while (level - above > 1) {
		u32 middle = (above + level) / 2;

		if (tree_is_above(tree, ancestors[middle], to))
			above = middle;
		else
			level = middle;
	}
	return ancestors[level];
}

/* Returns the highest cost. */
static u64 gather(struct escapes *escapes, const struct tree *tree)
{
	struct escapes_scratch *scratch = escapes->scratch;
	const struct member *members = tree->members;
	const struct graph *graph = tree->graph;
	u64 highest = 0;

	scratch->count = 0;
	for (u32 from = 1; from < tree->count; from++) {
		const struct member *member = &members[from];
		u32 level = escapes->level[member->parent] + 1;

		escapes->level[from] = level;
		scratch->ancestors[level] = from;
		for (u32 arc = graph->first[member->node]; arc < graph->first[member->node + 1];
		     arc++) {
			u64 cost;
			u32 to;

			if (graph->arcs[arc].link == member->link)
				continue;
			to = tree->dfs_of[graph->arcs[arc].to];
			if (tree_is_above(tree, from, to))
				continue;
			cost = member->depth + scratch->weights[arc] + members[to].depth;
			highest = max_t(u64, highest, cost);
			scratch->all[scratch->count++] = (struct escape){
				cost, from, to, arc, top_of(tree, scratch->ancestors, level, to),
			};
		}
	}
	return highest;
}

/* A radix sort. With qsort(), this step would take most of the compiler's time. */
static void sort_by_cost(struct escapes_scratch *scratch, u64 highest)
{
	for (unsigned int shift = 0; shift < 64 && highest >> shift; shift += RADIX_BITS) {
		struct escape *from = scratch->all, *to = scratch->spare;
		u32 digits = min_t(u64, RADIX, (highest >> shift) + 1), start[RADIX + 1];

		memset(start, 0, (digits + 1) * sizeof(*start));
		for (u32 i = 0; i < scratch->count; i++)
			start[(from[i].cost >> shift) % RADIX + 1]++;
		for (u32 digit = 0; digit < digits; digit++)
			start[digit + 1] += start[digit];
		for (u32 i = 0; i < scratch->count; i++)
			to[start[(from[i].cost >> shift) % RADIX]++] = from[i];
		scratch->all = to;
		scratch->spare = from;
	}
}

/* The lowest member at or above @dfs that has no escape yet. */
static u32 next_open(u32 *open, u32 dfs)
{
	while (open[dfs] != dfs) {
		open[dfs] = open[open[dfs]];
		dfs = open[dfs];
	}
	return dfs;
}

/* Gives the escape to every member on the way up from it that has no cheaper one. */
static void hand_out(struct escapes *escapes, const struct tree *tree, u32 index)
{
	struct escapes_scratch *scratch = escapes->scratch;
	const struct escape *escape = &scratch->all[index];
	const struct member *members = tree->members;
	u32 dfs;

	while ((dfs = next_open(scratch->link_open, escape->from)) >= escape->top) {
		escapes->round_link[dfs] = escape;
		scratch->link_open[dfs] = members[dfs].parent;
	}
	while ((dfs = next_open(scratch->node_open, escape->from)) > escape->top) {
		escapes->round_node[dfs] = (struct node_escape){
			.first = escape, .crossings = 1, .cost = escape->cost,
		};
		scratch->node_open[dfs] = members[dfs].parent;
	}
	/* For the top member, the link ends at its parent or in a sibling's subtree. */
	if (escape->to != members[escape->top].parent) {
		scratch->index_of[escape->arc] = index;
		scratch->next_sideways[index] = scratch->first_sideways[escape->top];
		scratch->first_sideways[escape->top] = index + 1;
	}
}

static u64 rank_of(const struct node_escape *chain, bool fewest_crossings)
{
	return fewest_crossings ? chain->crossings : chain->cost;
}

/* Offers each sibling that has a link into the subtree of @dfs to continue by the chain of @dfs. */
static void extend_chain(struct escapes *escapes, const struct tree *tree, u32 dfs,
			 bool fewest_crossings)
{
	const struct node_escape *rest = &escapes->round_node[dfs];
	struct escapes_scratch *scratch = escapes->scratch;
	const struct graph *graph = tree->graph;

	for (u32 i = scratch->first_sideways[dfs]; i; i = scratch->next_sideways[i - 1]) {
		const struct arc *out = &graph->arcs[scratch->all[i - 1].arc];
		u32 reverse = graph->first[out->to] + graph_port(graph, out->link, out->to);
		const struct escape *in = &scratch->all[scratch->index_of[reverse]];
		struct node_escape *old = &escapes->round_node[in->top], offer = {
			.first = in,
			.sibling = dfs,
			.main_piece = rest->main_piece,
			.crossings = rest->crossings + 1,
			.cost = min_t(u64, in->cost - 2 * tree->members[dfs].depth + rest->cost,
				      U64_MAX / 4),
		};

		if (scratch->settled[in->top] ||
		    (old->first &&
		     rank_of(old, fewest_crossings) <= rank_of(&offer, fewest_crossings)))
			continue;
		*old = offer;
		ftr_heap_push(&scratch->heap, rank_of(old, fewest_crossings), in->top);
	}
}

/* Dijkstra's search among the children of one member, from those that are in the heap. */
static void settle_chains(struct escapes *escapes, const struct tree *tree, bool fewest_crossings)
{
	struct escapes_scratch *scratch = escapes->scratch;

	while (scratch->heap.count) {
		u32 dfs = ftr_heap_pop(&scratch->heap).item;

		if (scratch->settled[dfs])
			continue;
		scratch->settled[dfs] = true;
		extend_chain(escapes, tree, dfs, fewest_crossings);
	}
}

static void chain_children(struct escapes *escapes, const struct tree *tree, u32 parent,
			   bool fewest_crossings)
{
	u32 end = parent + tree->members[parent].size, child;
	struct escapes_scratch *scratch = escapes->scratch;
	struct node_escape *chains = escapes->round_node;

	for (child = parent + 1; child < end; child += tree->members[child].size)
		if (chains[child].first && scratch->first_sideways[child])
			ftr_heap_push(&scratch->heap, rank_of(&chains[child], fewest_crossings),
				      child);
	settle_chains(escapes, tree, fewest_crossings);
	/* What is left is cut off by the parent. The first child of each such group is its main. */
	for (child = parent + 1; child < end; child += tree->members[child].size) {
		if (chains[child].first)
			continue;
		/* The root has nothing above it, so its first child stands in for that piece. */
		chains[child].main_piece = child == 1 ? 0 : child;
		/* Swap paths never use these chains, since they do not lead to the root. */
		if (fewest_crossings) {
			ftr_heap_push(&scratch->heap, 0, child);
			settle_chains(escapes, tree, true);
		}
	}
}

void escapes_find(struct escapes *escapes, const struct tree *tree, bool fewest_crossings)
{
	struct escapes_scratch *scratch = escapes->scratch;

	for (u32 dfs = 0; dfs < tree->count; dfs++) {
		escapes->round_link[dfs] = NULL;
		escapes->round_node[dfs] = (struct node_escape){};
		scratch->link_open[dfs] = dfs;
		scratch->node_open[dfs] = dfs;
		scratch->first_sideways[dfs] = 0;
		scratch->settled[dfs] = false;
	}
	sort_by_cost(scratch, gather(escapes, tree));
	for (u32 i = 0; i < scratch->count; i++)
		hand_out(escapes, tree, i);
	for (u32 dfs = 0; dfs < tree->count; dfs++)
		if (tree->members[dfs].size > 1)
			chain_children(escapes, tree, dfs, fewest_crossings);
}
