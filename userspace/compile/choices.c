// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "compile/choices.h"
#include "core/spread.h"

/* A swap path may grow by this many hops to reach a node where it can fan out. */
#define MAX_EXTRA_HOPS 2

void choices_init(struct choices *choices, const struct graph *graph)
{
	*choices = (struct choices){ .of = xcalloc(graph->node_count, sizeof(*choices->of)) };
}

void choices_free(struct choices *choices)
{
	free(choices->of);
	buffer_free(&choices->all);
}

static const struct choice *choices_of(const struct choices *choices, u32 dfs)
{
	return (const struct choice *)choices->all.data + choices->of[dfs].first;
}

static void add_choice(struct choices *choices, u32 dfs, struct choice choice)
{
	put_bytes(&choices->all, &choice, sizeof(choice));
	choices->of[dfs].count++;
}

/* If there are too many, each tree and member starts at another port, so that all are used. */
static void list_choices(struct choices *choices, u32 dfs)
{
	const struct tree *tree = choices->tree;
	const struct member *member = &tree->members[dfs];
	const struct graph *graph = tree->graph;
	u32 degree = graph_degree(graph, member->node), port = 0;

	if (degree > FTR_MAX_CHOICES)
		port = ftr_hash_word(tree->members[0].node, member->node) % degree;
	choices->of[dfs] = (struct chooser){ .first = choices->all.len / sizeof(struct choice) };
	add_choice(choices, dfs, (struct choice){ member->parent, member->up_port });
	for (u32 left = degree; left && choices->of[dfs].count < FTR_MAX_CHOICES; left--) {
		const struct arc *arc = &graph->arcs[graph->first[member->node] + port];
		u32 next = tree->dfs_of[arc->to];

		if (port != member->up_port && tree_has(tree, arc->to) &&
		    tree->members[next].depth + graph->links[arc->link].weight == member->depth)
			add_choice(choices, dfs, (struct choice){ next, port });
		port = port + 1 < degree ? port + 1 : 0;
	}
}

/* A dominator is also an ancestor in the tree, so it has the lower DFS number. */
static u32 common_dominator(const struct choices *choices, u32 a, u32 b)
{
	while (a != b) {
		if (a > b)
			a = choices->of[a].dominator;
		else
			b = choices->of[b].dominator;
	}
	return a;
}

static bool spreads(const struct chooser *chooser)
{
	return chooser->choice_ahead && chooser->trail_bits <= FTR_LONG_TRAIL_BITS;
}

/* All members that are nearer to the root have been done. */
static void look_ahead(struct choices *choices, u32 dfs)
{
	const struct choice *choice = choices_of(choices, dfs);
	struct chooser *chooser = &choices->of[dfs];
	const struct tree *tree = choices->tree;

	chooser->dominator = choice->dfs;
	chooser->dominated = 1;
	chooser->choice_ahead = chooser->count > 1;
	for (u32 i = 0; i < chooser->count; i++, choice++) {
		u32 node = tree->members[choice->dfs].node;
		u32 bits = ftr_port_bits(graph_degree(tree->graph, node));
		const struct chooser *next = &choices->of[choice->dfs];

		chooser->dominator = common_dominator(choices, chooser->dominator, choice->dfs);
		chooser->trail_bits = max_t(u32, chooser->trail_bits, next->trail_bits + bits);
		chooser->choice_ahead |= next->choice_ahead;
	}
	chooser->visited = spreads(chooser);
	choices->any_spread |= spreads(chooser);
	choices->all_spread &= spreads(chooser) == chooser->choice_ahead;
}

bool choices_find(struct choices *choices, const struct tree *tree, const struct search *search)
{
	struct chooser *of = choices->of;

	/* Ranks have 16 bits. */
	if (tree->count > U16_MAX)
		return false;
	choices->tree = tree;
	choices->all.len = 0;
	choices->any_spread = false;
	choices->all_spread = true;
	of[0] = (struct chooser){ .next_rank = 1 };
	for (u32 at = 1; at < tree->count; at++) {
		list_choices(choices, tree->dfs_of[search->visits[at].node]);
		look_ahead(choices, tree->dfs_of[search->visits[at].node]);
	}
	for (u32 at = tree->count - 1; at; at--) {
		u32 dfs = tree->dfs_of[search->visits[at].node];

		of[of[dfs].dominator].dominated += of[dfs].dominated;
		for (u32 i = 0; of[dfs].visited && i < of[dfs].count; i++)
			of[choices_of(choices, dfs)[i].dfs].visited = true;
	}
	of[0].visited = false;
	for (u32 dfs = 1; dfs < tree->count; dfs++) {
		of[dfs].rank = of[of[dfs].dominator].next_rank;
		of[dfs].next_rank = of[dfs].rank + 1;
		of[of[dfs].dominator].next_rank += of[dfs].dominated;
	}
	return choices->any_spread;
}

static enum ftr_trail trail_of(const struct chooser *chooser)
{
	if (!spreads(chooser))
		return FTR_NO_TRAIL;
	return chooser->trail_bits <= FTR_SHORT_TRAIL_BITS ? FTR_SHORT_TRAIL : FTR_LONG_TRAIL;
}

void put_choices(struct buffer *out, const struct choices *choices, u32 dfs)
{
	const struct choice *choice = choices_of(choices, dfs);
	const struct chooser *chooser = &choices->of[dfs];
	u32 count = chooser->count > 1 ? chooser->count : 0;

	put_varint(out, chooser->rank);
	put_varint(out, chooser->dominated);
	put_varint(out, 4 * count + trail_of(chooser));
	for (u32 i = 0; i < count; i++) {
		if (i)
			put_varint(out, choice[i].port);
		put_varint(out, choices->of[choice[i].dfs].rank);
	}
}

bool choices_replace_swap(const struct choices *choices, u32 dfs)
{
	const struct choice *choice = choices_of(choices, dfs);

	for (u32 i = 1; choices->all_spread && i < choices->of[dfs].count; i++)
		if (choice[i].dfs != choice[0].dfs)
			return true;
	return false;
}

/* The choices that ftr_spread_past_fault() leaves to the member @at, when @dfs has repaired. */
static bool may_fan_out(const struct choices *choices, u32 at, u32 dfs, u32 shunned)
{
	const struct choice *choice = choices_of(choices, at);
	const struct tree *tree = choices->tree;
	u32 usable = 0;

	if (!choices->of[at].visited || graph_degree(tree->graph, tree->members[at].node) == 2)
		return false;
	for (u32 i = 0; i < choices->of[at].count; i++) {
		if (choice[i].dfs == dfs || choice[i].dfs == tree->members[dfs].parent)
			continue;
		if (tree_is_above(tree, shunned, choice[i].dfs))
			return false;
		usable++;
	}
	return usable > 1;
}

void choices_fan_out(const struct choices *choices, struct path *path, u32 dfs, u32 shunned)
{
	const struct tree *tree = choices->tree;
	const struct graph *graph = tree->graph;
	u32 node = tree->members[dfs].node, at = dfs;
	u16 in_port = 0;
	struct path walked;

	path_clear(&walked);
	while (at && walked.hops < path->hops + MAX_EXTRA_HOPS) {
		u16 port = tree->members[at].up_port;
		const struct arc *arc;

		if (walked.hops < path->hops)
			port = walked.hops && graph_degree(graph, node) == 2 ?
			       !in_port : path->ports[walked.count];
		if (!path_add(&walked, graph, node, port))
			return;
		arc = &graph->arcs[graph->first[node] + port];
		node = arc->to;
		in_port = graph_port(graph, arc->link, node);
		at = tree->dfs_of[node];
		if (may_fan_out(choices, at, dfs, shunned)) {
			if (path_add(&walked, graph, node, FTR_ANY_PORT))
				*path = walked;
			return;
		}
	}
}
