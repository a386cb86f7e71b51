// SPDX-License-Identifier: GPL-2.0-only
/*
 * The nodes of each block are put in an order in which every node has a higher and a lower
 * neighbour. The block's root, which is its node nearest to the trees' root, counts as both. One
 * tree only rises and the other only falls, so a node's two paths cannot meet before that root.
 *
 * The order grows by ears, which are paths of new nodes between two old ones. The nearest new node
 * comes first, with the ear that gives it the shortest pair of paths.
 */
#include "base/memory.h"
#include "core/heap.h"
#include "tree/independent.h"

enum direction { RISING, FALLING };

struct vertex {
	u64 distance;		/* from the root */
	u32 block;		/* the one that leads to the root */
	bool ordered;
	u64 label;		/* rises along the circular list, modulo 2^64 */
	u32 next;
	u32 previous;
	u32 link[2];		/* to its parent in each direction */
	u64 length[2];		/* of its path in each direction */

	u32 seen_from;		/* one more than the node whose ear was last sought here */
	u32 entered_by;		/* the link of that search */
	u64 reach;
};

struct builder {
	const struct graph *graph;
	const u32 *block;
	struct vertex *vertices;
	u32 root;		/* it also stands for both ends of the list */
	struct ftr_heap heap;
};

/* An ear leads from @start to the new node @first, and on to the new node @last and to @end. */
struct ear {
	u32 start;
	u32 first;
	u32 last;
	u32 end;
	u32 end_link;
	enum direction direction;	/* from @start to @end */
	u64 cost;
};

/* Whether @to may follow @from in @direction. Both are ordered nodes of @block. */
static bool may_follow(const struct builder *builder, u32 block, u32 from, u32 to,
		       enum direction direction)
{
	const struct vertex *a = &builder->vertices[from], *b = &builder->vertices[to];
	u64 origin = builder->vertices[builder->root].label;

	if (a->block != block || b->block != block)
		return true;
	return from != to && (a->label - origin < b->label - origin) == (direction == RISING);
}

/* Dietz and Sleator's relabelling keeps the amortised cost logarithmic. */
static void insert_after(struct vertex *vertices, u32 before, u32 node)
{
	struct vertex *anchor = &vertices[before];
	u32 at = anchor->next;
	u64 count = 1, step;

	for (; at != before && vertices[at].label - anchor->label <= count * count; count++)
		at = vertices[at].next;
	step = (at == before ? U64_MAX : vertices[at].label - anchor->label) / (count + 1);
	vertices[node].previous = before;
	vertices[node].next = anchor->next;
	vertices[anchor->next].previous = node;
	anchor->next = node;
	for (u64 i = 1; i <= count; i++, node = vertices[node].next)
		vertices[node].label = anchor->label + i * step;
}

/* Keeps the ear that ends with @arc out of @last, if it is the best so far. */
static void consider_ear(const struct builder *builder, struct ear *ear, u32 last,
			 const struct arc *arc, u64 reach)
{
	const struct vertex *vertices = builder->vertices;

	for (enum direction direction = RISING; direction <= FALLING; direction++) {
		u64 cost = reach + vertices[arc->to].length[direction] +
			   vertices[ear->start].length[!direction];

		if (cost < ear->cost &&
		    may_follow(builder, builder->block[arc->link], ear->start, arc->to, direction))
			*ear = (struct ear){ ear->start, ear->first, last, arc->to, arc->link,
					     direction, cost };
	}
}

static void expand(struct builder *builder, struct ear *ear, u32 node)
{
	const struct graph *graph = builder->graph;
	const struct vertex *from = &builder->vertices[node];

	for (u32 i = graph->first[node]; i < graph->first[node + 1]; i++) {
		const struct arc *arc = &graph->arcs[i];
		struct vertex *to = &builder->vertices[arc->to];
		u64 reach = from->reach + graph->links[arc->link].weight;

		if (builder->block[arc->link] != from->block || arc->link == from->entered_by)
			continue;
		if (to->ordered) {
			consider_ear(builder, ear, node, arc, reach);
		} else if (to->seen_from != from->seen_from || reach < to->reach) {
			to->seen_from = from->seen_from;
			to->entered_by = arc->link;
			to->reach = reach;
			ftr_heap_push(&builder->heap, reach + to->distance, arc->to);
		}
	}
}

/* An A* search among the new nodes. The cost stays UNBOUNDED if @link is a bridge. */
static struct ear find_ear(struct builder *builder, u32 node, u32 link)
{
	struct vertex *vertices = builder->vertices;
	struct ear ear = { .start = other_end(builder->graph, link, node), .first = node,
			   .cost = UNBOUNDED };

	vertices[node].seen_from = node + 1;
	vertices[node].entered_by = link;
	vertices[node].reach = 0;
	builder->heap.count = 0;
	expand(builder, &ear, node);
	while (builder->heap.count) {
		struct ftr_heap_entry least = ftr_heap_pop(&builder->heap);

		if (least.key + vertices[ear.start].distance >= ear.cost)
			break;
		if (least.key == vertices[least.item].reach + vertices[least.item].distance)
			expand(builder, &ear, least.item);
	}
	return ear;
}

static void set_parent(struct builder *builder, u32 node, enum direction direction, u32 link)
{
	const struct vertex *parent = &builder->vertices[other_end(builder->graph, link, node)];

	builder->vertices[node].link[direction] = link;
	builder->vertices[node].length[direction] = parent->length[direction] +
						    builder->graph->links[link].weight;
}

static void add_ear(struct builder *builder, const struct ear *ear)
{
	struct vertex *vertices = builder->vertices;
	bool inner = vertices[ear->start].block == vertices[ear->first].block;
	u32 beside = inner ? ear->start : builder->root, link = ear->end_link, node;

	/* Each node goes next to the ear's start, and pushes the earlier ones towards its end. */
	for (node = ear->last; node != ear->start; node = other_end(builder->graph, link, node)) {
		insert_after(vertices,
			     ear->direction == RISING ? beside : vertices[beside].previous, node);
		vertices[node].ordered = true;
		set_parent(builder, node, ear->direction, link);
		link = vertices[node].entered_by;
	}
	do {
		node = other_end(builder->graph, link, node);
		set_parent(builder, node, !ear->direction, link);
		link = vertices[node].link[ear->direction];
	} while (node != ear->last);
}

static void order_nodes(struct builder *builder, const struct search *shortest)
{
	const struct visit *visit, *end = shortest->visits + shortest->count;
	const struct arc *arcs = builder->graph->arcs;
	struct vertex *vertices = builder->vertices;
	u32 root = builder->root;

	vertices[root] = (struct vertex){ .block = NO_LINK, .ordered = true, .next = root,
					  .previous = root };
	for (visit = shortest->visits + 1; visit < end; visit++) {
		vertices[visit->node].distance = visit->distance;
		vertices[visit->node].block = builder->block[arcs[visit->arc].link];
	}
	for (visit = shortest->visits + 1; visit < end; visit++) {
		struct ear ear;

		if (vertices[visit->node].ordered)
			continue;
		ear = find_ear(builder, visit->node, arcs[visit->arc].link);
		if (ear.cost == UNBOUNDED) {
			ear.last = ear.first;
			ear.end_link = arcs[visit->arc].link;
		}
		add_ear(builder, &ear);
	}
}

/* Grows the shortest paths that keep to @direction, of which the ears' are only some. */
static void grow_tree(struct builder *builder, struct search *tree, enum direction direction)
{
	const struct graph *graph = builder->graph;
	bool *closed = xcalloc(2 * (size_t)graph->link_count, sizeof(bool));
	struct search_limits limits = NO_LIMITS;

	for (u32 parent = 0; parent < graph->node_count; parent++) {
		for (u32 i = graph->first[parent]; i < graph->first[parent + 1]; i++) {
			const struct arc *arc = &graph->arcs[i];
			const struct vertex *child = &builder->vertices[arc->to];

			/* A link to the block's root suits both trees, but may serve only one. */
			closed[i] = arc->link != child->link[direction] &&
				    (arc->link == child->link[!direction] ||
				     builder->block[arc->link] != child->block ||
				     !may_follow(builder, child->block, arc->to, parent,
						 direction));
		}
	}
	limits.closed = closed;
	search_run(tree, &builder->root, 1, limits);
	for (u32 i = 1; i < tree->count; i++)
		builder->vertices[tree->visits[i].node].link[direction] =
			graph->arcs[tree->visits[i].arc].link;
	free(closed);
}

void independent_trees(struct search trees[2], const u32 *block, u32 root)
{
	const struct graph *graph = trees->graph;
	struct builder builder = {
		.graph = graph,
		.block = block,
		.vertices = xcalloc(graph->node_count, sizeof(struct vertex)),
		.root = root,
		.heap.entries = xcalloc(2 * (size_t)graph->link_count,
					sizeof(struct ftr_heap_entry)),
	};

	search_run(trees, &root, 1, NO_LIMITS);
	order_nodes(&builder, trees);
	grow_tree(&builder, &trees[RISING], RISING);
	grow_tree(&builder, &trees[FALLING], FALLING);
	free(builder.vertices);
	free(builder.heap.entries);
}
