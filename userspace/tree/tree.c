// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "core/table.h"
#include "tree/tree.h"

struct child {
	u32 visit;
	u32 size;
	u16 port;
};

/* All by the index of a visit. */
struct tree_scratch {
	u32 *size;
	u32 *dfs;
	u32 *first;		/* where its children start in @children */
	struct child *children;
};

void tree_init(struct tree *tree, const struct graph *graph)
{
	u32 nodes = graph->node_count;

	*tree = (struct tree){
		.graph = graph,
		.members = xcalloc(nodes, sizeof(struct member)),
		.dfs_of = xcalloc(nodes, sizeof(u32)),
		.scratch = xcalloc(1, sizeof(struct tree_scratch)),
	};
	tree->scratch->size = xcalloc(nodes, sizeof(u32));
	tree->scratch->dfs = xcalloc(nodes, sizeof(u32));
	tree->scratch->first = xcalloc(nodes + 1, sizeof(u32));
	tree->scratch->children = xcalloc(nodes, sizeof(struct child));
	buffer_reserve(&tree->steps, 0);
}

void tree_free(struct tree *tree)
{
	free(tree->scratch->size);
	free(tree->scratch->dfs);
	free(tree->scratch->first);
	free(tree->scratch->children);
	free(tree->scratch);
	free(tree->members);
	free(tree->dfs_of);
	buffer_free(&tree->steps);
}

static void gather_children(struct tree *tree, const struct search *search)
{
	struct tree_scratch *scratch = tree->scratch;
	const struct visit *visits = search->visits;

	memset(scratch->first, 0, (search->count + 1) * sizeof(u32));
	for (u32 at = 0; at < search->count; at++)
		scratch->size[at] = 1;
	for (u32 at = search->count - 1; at; at--) {
		scratch->size[visits[at].parent] += scratch->size[at];
		scratch->first[visits[at].parent]++;
	}
	for (u32 at = 0; at < search->count; at++)
		scratch->first[at + 1] += scratch->first[at];
	for (u32 at = 1; at < search->count; at++) {
		u32 parent = visits[at].parent;

		scratch->children[--scratch->first[parent]] = (struct child){
			.visit = at,
			.size = scratch->size[at],
			.port = visits[at].arc - tree->graph->first[visits[parent].node],
		};
	}
}

static void bring_heavy_forward(struct child *children, u32 count)
{
	for (u32 place = 0; place < FTR_HEAVY_CHILDREN; place++) {
		struct child displaced = children[place];
		u32 largest = place;

		for (u32 i = place + 1; i < count; i++)
			if (children[i].size > children[largest].size)
				largest = i;
		children[place] = children[largest];
		children[largest] = displaced;
	}
}

static int by_falling_port(const void *a, const void *b)
{
	return ((const struct child *)b)->port - ((const struct child *)a)->port;
}

/* Gives @member the steps of its parent, and one more to light child @index of @count. */
static void add_light_step(struct tree *tree, struct member *member, const struct child *lights,
			   u32 index, u32 count, u32 siblings)
{
	struct buffer *steps = &tree->steps;
	size_t start = steps->len;
	u16 last = 0;

	buffer_reserve(steps, member->steps_len);
	put_bytes(steps, steps->data + member->steps, member->steps_len);
	for (u32 i = 0; i <= siblings; i++) {
		u16 port = lights[index >= i ? index - i : index + count - i].port;

		put_varint(steps, (u16)(port - last));
		last = port;
	}
	member->steps = start;
	member->steps_len = steps->len - start;
	member->light_depth++;
	member->light = true;
}

static void place_children(struct tree *tree, const struct search *search, u32 at, u32 f,
			   u32 siblings)
{
	struct tree_scratch *scratch = tree->scratch;
	struct child *children = scratch->children + scratch->first[at];
	u32 count = scratch->first[at + 1] - scratch->first[at], stored = count;
	u32 dfs = scratch->dfs[at], next = dfs + 1;
	struct member *parent = &tree->members[dfs];

	if (count > FTR_HEAVY_CHILDREN + f) {
		stored = FTR_HEAVY_CHILDREN;
		bring_heavy_forward(children, count);
		/* In this order a step's ports differ by little, so each takes one byte. */
		if (siblings)
			qsort(children + stored, count - stored, sizeof(*children),
			      by_falling_port);
	}
	parent->stored = stored;
	for (u32 i = 0; i < count; next += children[i++].size) {
		const struct visit *visit = &search->visits[children[i].visit];
		u32 link = tree->graph->arcs[visit->arc].link;
		const u16 *ports = tree->graph->ports[link];

		scratch->dfs[children[i].visit] = next;
		tree->dfs_of[visit->node] = next;
		tree->members[next] = (struct member){
			.node = visit->node,
			.parent = dfs,
			.link = link,
			.size = children[i].size,
			.depth = visit->distance,
			.steps = parent->steps,
			.steps_len = parent->steps_len,
			.up_port = ports[0] ^ ports[1] ^ children[i].port,
			.down_port = children[i].port,
			.light_depth = parent->light_depth,
		};
		if (i >= stored)
			add_light_step(tree, &tree->members[next], children + stored, i - stored,
				       count - stored, siblings);
	}
}

void tree_build(struct tree *tree, const struct search *search, u32 f, u32 siblings)
{
	u32 root = search->visits[0].node;

	gather_children(tree, search);
	tree->count = search->count;
	tree->steps.len = 0;
	tree->scratch->dfs[0] = 0;
	tree->dfs_of[root] = 0;
	tree->members[0] = (struct member){
		.node = root, .link = NO_LINK, .size = search->count,
		.up_port = FTR_NO_PORT, .down_port = FTR_NO_PORT,
	};
	for (u32 at = 0; at < search->count; at++)
		if (tree->scratch->size[at] > 1)
			place_children(tree, search, at, f, siblings);
}

u32 tree_next_light(const struct tree *tree, u32 dfs)
{
	const struct member *members = tree->members;
	u32 parent = members[dfs].parent, next = dfs + members[dfs].size;

	if (next < parent + members[parent].size)
		return next;
	for (next = parent + 1; !members[next].light;)
		next += members[next].size;
	return next;
}

void put_span(struct buffer *out, const struct ftr_span *span)
{
	put_varint(out, span->dfs);
	put_varint(out, span->size - 1);
	put_varint(out, span->depth);
}

void put_place(struct buffer *out, const struct ftr_place *place)
{
	put_span(out, &place->span);
	put_blob(out, place->steps.data, place->steps.len);
}
