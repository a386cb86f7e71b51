// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "compile/path.h"
#include "compile/swaps.h"

/*
 * A path that avoids the parent may be this many times as long as one that avoids only the link.
 * Without a limit, one dead link could break the paper's bound on stretch.
 */
#define MAX_NODE_PENALTY 4

/*
 * A chain of escapes is not always the shortest way round a node, but a search of the node's
 * subtree is. It costs a pass over the graph for each level, so only these top levels get one.
 */
#define SEARCHED_LEVELS 4

void swaps_init(struct swaps *swaps, const struct graph *graph)
{
	*swaps = (struct swaps){
		.of = xcalloc(graph->node_count, sizeof(*swaps->of)),
		.way_out = xcalloc(graph->node_count, sizeof(*swaps->way_out)),
		.heap.entries = xcalloc((size_t)graph->node_count + graph->link_count,
					sizeof(struct ftr_heap_entry)),
	};
	escapes_init(&swaps->escapes, graph);
}

void swaps_free(struct swaps *swaps)
{
	escapes_free(&swaps->escapes);
	buffer_free(&swaps->bytes);
	free(swaps->of);
	free(swaps->way_out);
	free(swaps->heap.entries);
}

/* Adds the tree path between two members. */
static bool add_tree_path(struct path *path, const struct tree *tree, const u32 *level, u32 from,
			  u32 to)
{
	const struct member *members = tree->members;
	u32 down[FTR_MAX_PATH_HOPS], count = 0;

	for (; !tree_is_above(tree, from, to); from = members[from].parent)
		if (!path_add(path, tree->graph, members[from].node, members[from].up_port))
			return false;
	if (level[to] - level[from] > FTR_MAX_PATH_HOPS)
		return false;
	for (; to != from; to = members[to].parent)
		down[count++] = to;
	while (count) {
		const struct member *child = &members[down[--count]];

		if (!path_add(path, tree->graph, members[child->parent].node, child->down_port))
			return false;
	}
	return true;
}

static bool add_escape(struct path *path, const struct tree *tree, const u32 *level, u32 from,
		       const struct escape *escape)
{
	u32 node = tree->members[escape->from].node;

	return add_tree_path(path, tree, level, from, escape->from) &&
	       path_add(path, tree->graph, node, escape->arc - tree->graph->first[node]);
}

/* Returns the last escape of the path, or NULL if there is no such path or it is too long. */
static const struct escape *follow_chain(struct path *path, const struct swaps *swaps, u32 dfs)
{
	const struct escapes *escapes = &swaps->escapes;
	const struct node_escape *chain = &escapes->round_node[dfs];

	while (chain->first && add_escape(path, swaps->tree, escapes->level, dfs, chain->first)) {
		if (!chain->sibling)
			return chain->first;
		dfs = chain->first->to;
		chain = &escapes->round_node[chain->sibling];
	}
	return NULL;
}

/* Dijkstra's search for the shortest way to the root from each member below a dead one. */
static void search_below(struct swaps *swaps, u32 dead)
{
	const struct tree *tree = swaps->tree;
	const struct graph *graph = tree->graph;

	for (u32 dfs = dead + 1; tree_is_above(tree, dead, dfs); dfs++) {
		struct way_out *way = &swaps->way_out[dfs];
		u32 node = tree->members[dfs].node;

		way->length = UNBOUNDED;
		for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
			u32 to = tree->dfs_of[graph->arcs[arc].to];
			u64 length = graph->links[graph->arcs[arc].link].weight +
				     tree->members[to].depth;

			if (!tree_is_above(tree, dead, to) && length < way->length)
				*way = (struct way_out){ length, arc };
		}
		if (way->length != UNBOUNDED)
			ftr_heap_push(&swaps->heap, way->length, dfs);
	}
	while (swaps->heap.count) {
		struct ftr_heap_entry next = ftr_heap_pop(&swaps->heap);
		u32 node = tree->members[next.item].node;

		if (next.key != swaps->way_out[next.item].length)
			continue;
		for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
			u32 link = graph->arcs[arc].link, from = graph->arcs[arc].to;
			u64 length = next.key + graph->links[link].weight;
			u32 dfs = tree->dfs_of[from];

			if (dfs == dead || !tree_is_above(tree, dead, dfs) ||
			    length >= swaps->way_out[dfs].length)
				continue;
			swaps->way_out[dfs] = (struct way_out){
				length, graph->first[from] + graph_port(graph, link, from),
			};
			ftr_heap_push(&swaps->heap, length, dfs);
		}
	}
}

static bool follow_search(struct path *path, const struct swaps *swaps, u32 dfs)
{
	const struct tree *tree = swaps->tree;
	const struct graph *graph = tree->graph;
	u32 dead = tree->members[dfs].parent;

	while (tree_is_above(tree, dead, dfs)) {
		u32 node = tree->members[dfs].node, arc = swaps->way_out[dfs].arc;

		if (swaps->way_out[dfs].length == UNBOUNDED ||
		    !path_add(path, graph, node, arc - graph->first[node]))
			return false;
		dfs = tree->dfs_of[graph->arcs[arc].to];
	}
	return true;
}

/*
 * Fills @path if there is a good one round the member's parent, and sets *@top to the highest
 * member whose subtree it leaves.
 */
static bool round_parent(struct path *path, const struct swaps *swaps, u32 dfs, bool searched,
			 u32 *top)
{
	const struct member *members = swaps->tree->members;
	u64 cost = swaps->escapes.round_node[dfs].cost, shared = members[dfs].depth;

	if (searched) {
		if (!follow_search(path, swaps, dfs))
			return false;
		cost = shared + swaps->way_out[dfs].length;
	} else {
		const struct escape *last = follow_chain(path, swaps, dfs);

		if (!last)
			return false;
		*top = last->top;
	}
	/* The two lengths are taken up to the highest member that every such packet will pass. */
	if (!swaps->exact)
		shared += members[members[*top].parent].depth;
	return (cost - shared) / MAX_NODE_PENALTY <= swaps->escapes.round_link[dfs]->cost - shared;
}

static void put_swap(struct swaps *swaps, u32 dfs, bool searched)
{
	const struct escape *round_link = swaps->escapes.round_link[dfs];
	struct buffer *out = &swaps->bytes;
	struct path path;
	u32 top = 0, shunned = swaps->tree->members[dfs].parent;

	swaps->of[dfs] = (struct swap_bytes){ .at = out->len };
	path_clear(&path);
	if (!round_link || (swaps->choices && choices_replace_swap(swaps->choices, dfs)))
		return;
	if (!round_parent(&path, swaps, dfs, searched, &top)) {
		top = round_link->top;
		shunned = dfs;
		path_clear(&path);
		if (!add_escape(&path, swaps->tree, swaps->escapes.level, dfs, round_link))
			return;
	}
	if (swaps->choices)
		choices_fan_out(swaps->choices, &path, dfs, shunned);
	put_varint(out, swaps->exact ? 0 : dfs - top);
	put_varint(out, swaps->exact ? 0 : swaps->tree->members[top].size);
	put_path(out, &path);
	swaps->of[dfs].len = out->len - swaps->of[dfs].at;
	swaps->most_ports = max_t(u32, swaps->most_ports, path.count);
}

void swaps_find(struct swaps *swaps, const struct tree *tree, bool exact,
		const struct choices *choices)
{
	const struct member *members = tree->members;

	swaps->tree = tree;
	swaps->exact = exact;
	swaps->choices = choices;
	swaps->bytes.len = 0;
	swaps->of[0] = (struct swap_bytes){};
	escapes_find(&swaps->escapes, tree, false);
	for (u32 parent = 0; parent < tree->count; parent++) {
		bool searched = exact && parent && swaps->escapes.level[parent] <= SEARCHED_LEVELS;

		if (searched)
			search_below(swaps, parent);
		for (u32 child = parent + 1; tree_is_above(tree, parent, child);
		     child += members[child].size)
			put_swap(swaps, child, searched);
	}
}
