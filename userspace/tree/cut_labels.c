// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "core/decode/sketch.h"
#include "tree/cut_labels.h"

/* A link outside the tree. */
struct crossing {
	u32 link;
	u32 dfs[2];
	u32 len;
	size_t start;		/* of its extended identifier */
};

struct cut {
	size_t bytes;		/* of the identifiers that leave the subtree */
	u32 links;
	u32 listed;		/* this member or the nearest above whose label is a list */
};

struct builder {
	const struct tree *tree;
	const struct cut_options *options;
	struct cut_labels *labels;
	struct buffer identifiers;
	struct crossing *crossings;
	u32 crossing_count;
	struct cut *cuts;	/* by DFS number */
	struct ftr_shape shape;
};

void put_crossing(struct buffer *out, const struct ftr_crossing *crossing)
{
	put_varint(out, crossing->link);
	put_varint(out, crossing->weight);
	for (int side = 0; side < 2; side++) {
		put_varint(out, crossing->port[side]);
		put_place(out, &crossing->end[side]);
	}
}

void put_tree_crossing(struct buffer *out, const struct tree *tree, u32 link, bool bare)
{
	const struct graph *graph = tree->graph;
	struct ftr_crossing crossing = { .link = link, .weight = graph->links[link].weight };

	for (int side = 0; side < 2; side++) {
		crossing.end[side] = tree_place(tree, tree->dfs_of[graph->links[link].end[side]]);
		if (bare)
			crossing.end[side].steps.len = 0;
		else
			crossing.port[side] = graph->ports[link][side];
	}
	put_crossing(out, &crossing);
}

static struct ftr_bytes identifier(const struct builder *builder, const struct crossing *crossing)
{
	return (struct ftr_bytes){ builder->identifiers.data + crossing->start, crossing->len };
}

/* Of a path from the root, the last member that @dfs, which comes before its end, is under. */
static u32 common_ancestor(const u32 *path, u32 len, u32 dfs)
{
	u32 low = 0, high = len;

	while (high - low > 1) {
		u32 middle = (low + high) / 2;

		if (path[middle] <= dfs)
			low = middle;
		else
			high = middle;
	}
	return path[low];
}

static void add_crossing(struct builder *builder, u32 link, u32 a, u32 b, u32 ancestor)
{
	struct crossing *crossing = array_push(builder->crossings, builder->crossing_count);
	struct cut *cuts = builder->cuts;
	size_t start = builder->identifiers.len, len;

	put_tree_crossing(&builder->identifiers, builder->tree, link, builder->options->bare);
	len = builder->identifiers.len - start;
	*crossing = (struct crossing){ .link = link, .dfs = { a, b }, .len = len, .start = start };
	builder->shape.width = max_t(u32, builder->shape.width, len);
	cuts[a].links++;
	cuts[b].links++;
	cuts[ancestor].links -= 2;
	cuts[a].bytes += len;
	cuts[b].bytes += len;
	cuts[ancestor].bytes -= 2 * len;
}

/* Also sizes each cut: a link counts from each end up to, but not at, their common ancestor. */
static void find_crossings(struct builder *builder)
{
	const struct tree *tree = builder->tree;
	const struct graph *graph = tree->graph;
	u32 *path = xcalloc(tree->count, sizeof(*path)), len = 0;

	for (u32 dfs = 0; dfs < tree->count; dfs++) {
		const struct member *member = &tree->members[dfs];

		while (len && path[len - 1] != member->parent)
			len--;
		path[len++] = dfs;
		for (u32 i = graph->first[member->node]; i < graph->first[member->node + 1]; i++) {
			const struct arc *arc = &graph->arcs[i];
			u32 other = tree->dfs_of[arc->to];

			if (other < dfs && tree_has(tree, arc->to) && arc->link != member->link &&
			    graph->links[arc->link].weight <= builder->options->heaviest)
				add_crossing(builder, arc->link, dfs, other,
					     common_ancestor(path, len, other));
		}
	}
	for (u32 dfs = tree->count - 1; dfs; dfs--) {
		builder->cuts[tree->members[dfs].parent].links += builder->cuts[dfs].links;
		builder->cuts[tree->members[dfs].parent].bytes += builder->cuts[dfs].bytes;
	}
	free(path);
}

static void put_head(struct builder *builder, u32 dfs, enum ftr_form form)
{
	struct ftr_place child = tree_place(builder->tree, dfs);
	struct ftr_place parent = tree_place(builder->tree, builder->tree->members[dfs].parent);
	struct buffer *out = &builder->labels->bytes;

	builder->labels->of[dfs].start = out->len;
	put_varint(out, form);
	put_span(out, &child.span);
	put_span(out, &parent.span);
}

static void put_sketch(struct buffer *out, const struct ftr_shape *shape, const u64 *sketch)
{
	size_t words = ftr_cell_words(shape);

	put_varint(out, shape->units);
	put_varint(out, shape->cells);
	put_varint(out, shape->width);
	for (u32 unit = 0; unit < shape->units; unit++, sketch += shape->cells * words) {
		u64 present = 0;

		for (u32 cell = 0; cell < shape->cells; cell++)
			present |= (u64)!ftr_words_zero(sketch + cell * words, words) << cell;
		put_varint(out, present);
		for (u32 cell = 0; cell < shape->cells; cell++)
			if (present >> cell & 1)
				put_bytes(out, sketch + cell * words,
					  FTR_SKETCH_CHECK_BYTES + shape->width);
	}
}

/* A list that is shorter than two cells a unit is shorter than its sketch. */
static bool may_be_sketch(const struct builder *builder, u32 dfs)
{
	size_t cell = FTR_SKETCH_CHECK_BYTES + builder->shape.width;

	return builder->options->forced_sketches ||
	       builder->cuts[dfs].bytes > 2 * cell * builder->shape.units;
}

/* Keeps the sketch as the label of @dfs, unless the list is no longer. */
static void offer_sketch(struct builder *builder, u32 dfs, const u64 *sketch)
{
	struct cut_labels *labels = builder->labels;
	size_t body;

	put_head(builder, dfs, FTR_FORM_SKETCH);
	body = labels->bytes.len;
	put_sketch(&labels->bytes, &builder->shape, sketch);
	if (builder->options->forced_sketches ||
	    labels->bytes.len - body < builder->cuts[dfs].bytes) {
		labels->of[dfs].len = labels->bytes.len - labels->of[dfs].start;
		labels->sketches++;
	} else {
		labels->bytes.len = labels->of[dfs].start;
	}
}

/* For each member, a chain of the ends of crossings at it: 2 * crossing + side + 1. */
static void chain_ends(const struct builder *builder, u32 *first, u32 *next)
{
	for (u32 end = 0; end < 2 * builder->crossing_count; end++) {
		u32 dfs = builder->crossings[end / 2].dfs[end % 2];

		next[end] = first[dfs];
		first[dfs] = end + 1;
	}
}

/*
 * One sketch runs through the members in DFS order. That of a subtree is how
 * it changes from the subtree's first member to its last.
 */
static void make_sketches(struct builder *builder)
{
	const struct tree *tree = builder->tree;
	size_t words = ftr_sketch_words(&builder->shape), depth = 0;
	u32 *first = xcalloc(tree->count, sizeof(u32));
	u32 *next = xcalloc(builder->crossing_count, 2 * sizeof(u32));
	u64 *running = xcalloc(words, sizeof(u64));
	struct open { u32 dfs; u64 *sketch; } *open = xcalloc(tree->count, sizeof(*open));

	chain_ends(builder, first, next);
	for (u32 dfs = 1; dfs < tree->count; dfs++) {
		if (may_be_sketch(builder, dfs))
			open[depth++] = (struct open){ dfs, xmemdup(running, words * sizeof(u64)) };
		for (u32 end = first[dfs]; depth && end; end = next[end - 1]) {
			const struct crossing *crossing = &builder->crossings[(end - 1) / 2];

			ftr_sketch_toggle(&builder->shape, running, crossing->link,
					  identifier(builder, crossing));
		}
		while (depth &&
		       open[depth - 1].dfs + tree->members[open[depth - 1].dfs].size == dfs + 1) {
			depth--;
			ftr_words_xor(open[depth].sketch, running, words);
			offer_sketch(builder, open[depth].dfs, open[depth].sketch);
			free(open[depth].sketch);
		}
	}
	free(open);
	free(running);
	free(next);
	free(first);
}

/* Adds a crossing to the lists on the way from one end up to the common ancestor. */
static void list_upwards(struct builder *builder, const struct crossing *crossing, int side)
{
	const struct member *members = builder->tree->members;
	struct cut_labels *labels = builder->labels;
	u32 other = crossing->dfs[!side];

	for (u32 dfs = builder->cuts[crossing->dfs[side]].listed; other - dfs >= members[dfs].size;
	     dfs = builder->cuts[members[dfs].parent].listed) {
		memcpy(labels->bytes.data + labels->of[dfs].start + labels->of[dfs].len,
		       identifier(builder, crossing).data, crossing->len);
		labels->of[dfs].len += crossing->len;
	}
}

static void make_lists(struct builder *builder)
{
	struct cut_labels *labels = builder->labels;
	struct cut *cuts = builder->cuts;

	for (u32 dfs = 1; dfs < builder->tree->count; dfs++) {
		if (labels->of[dfs].len) {
			cuts[dfs].listed = cuts[builder->tree->members[dfs].parent].listed;
			continue;
		}
		cuts[dfs].listed = dfs;
		put_head(builder, dfs, FTR_FORM_LIST);
		put_varint(&labels->bytes, cuts[dfs].links);
		labels->of[dfs].len = labels->bytes.len - labels->of[dfs].start;
		buffer_reserve(&labels->bytes, cuts[dfs].bytes);
		labels->bytes.len += cuts[dfs].bytes;
	}
	for (u32 i = 0; i < builder->crossing_count; i++) {
		list_upwards(builder, &builder->crossings[i], 0);
		list_upwards(builder, &builder->crossings[i], 1);
	}
}

void cut_labels_build(struct cut_labels *labels, const struct tree *tree,
		      const struct cut_options *options)
{
	struct builder builder = {
		.tree = tree,
		.options = options,
		.labels = labels,
		.cuts = xcalloc(tree->count, sizeof(struct cut)),
		.shape = { .seed = options->seed, .units = FTR_SKETCH_UNITS,
			   .cells = FTR_SKETCH_MIN_CELLS },
	};

	*labels = (struct cut_labels){ .of = xcalloc(tree->count, sizeof(*labels->of)) };
	find_crossings(&builder);
	labels->crossings = builder.crossing_count;
	/* The last cell, which takes all rarer levels too, expects under half a link. */
	while (labels->crossings >> (builder.shape.cells - 6))
		builder.shape.cells++;
	make_sketches(&builder);
	make_lists(&builder);
	buffer_free(&builder.identifiers);
	free(builder.crossings);
	free(builder.cuts);
}

void cut_labels_free(struct cut_labels *labels)
{
	buffer_free(&labels->bytes);
	free(labels->of);
}
