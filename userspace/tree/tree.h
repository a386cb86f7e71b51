/* SPDX-License-Identifier: GPL-2.0-only */
/* A rooted tree in the graph, numbered and labelled for Thorup-Zwick routing. */
#ifndef TREE_TREE_H
#define TREE_TREE_H

#include "base/buffer.h"
#include "graph/search.h"

/* Members are indexed by DFS number; a member's stored children come first. */
struct member {
	u32 node;
	u32 parent;		/* a DFS number; 0 at the root too */
	u32 link;		/* to the parent */
	u32 size;
	u64 depth;
	u32 steps;		/* where its light steps start in the tree's buffer */
	u16 steps_len;
	u16 up_port;		/* at this node, towards the parent */
	u16 down_port;		/* at the parent, towards this node */
	u8 stored;		/* children whose range and port it keeps */
	u8 light_depth;
	bool light;		/* its parent does not keep it */
};

/* It can be filled again and again, at a cost linear in the tree, not the graph. */
struct tree {
	const struct graph *graph;
	struct member *members;
	u32 count;
	u32 *dfs_of;		/* by node; see tree_has() */
	struct buffer steps;
	struct tree_scratch *scratch;
};

void tree_init(struct tree *tree, const struct graph *graph);
void tree_free(struct tree *tree);

/*
 * Takes the shortest-path tree that @search has grown from one root. A node
 * stores all its children if no more than @f would be left out. Each light step
 * carries the ports of @siblings light siblings, which is @f or 0.
 */
void tree_build(struct tree *tree, const struct search *search, u32 f, u32 siblings);

static inline bool tree_has(const struct tree *tree, u32 node)
{
	return tree->dfs_of[node] < tree->count && tree->members[tree->dfs_of[node]].node == node;
}

/* Whether the member @above is @dfs or one of its ancestors. */
static inline bool tree_is_above(const struct tree *tree, u32 above, u32 dfs)
{
	return dfs - above < tree->members[above].size;
}

/*
 * The next light sibling after the light member @dfs; after the last comes the first. A light
 * step names the siblings before a member, so a member keeps the labels of those after it.
 */
u32 tree_next_light(const struct tree *tree, u32 dfs);

/* These write what ftr_read_span() and ftr_read_place() read. */
void put_span(struct buffer *out, const struct ftr_span *span);
void put_place(struct buffer *out, const struct ftr_place *place);

static inline struct ftr_place tree_place(const struct tree *tree, u32 dfs)
{
	const struct member *member = &tree->members[dfs];

	return (struct ftr_place){
		.span = { .dfs = dfs, .size = member->size, .depth = member->depth },
		.steps = { .data = tree->steps.data + member->steps, .len = member->steps_len },
	};
}

#endif
