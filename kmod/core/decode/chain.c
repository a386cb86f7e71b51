// SPDX-License-Identifier: GPL-2.0-only
/*
 * The succinct path. The nodes that the labels mention form a tree of their
 * own, each under its nearest ancestor among them, and a distance in that tree
 * is no less than in the real one. Dijkstra's search runs on it and on the
 * links found, never entering a piece twice; that bounds the legs by the faults.
 */
#include "core/decode/state.h"

#define NONE U32_MAX

enum { SOURCE, DESTINATION };

static void add_point(struct ftr_decoder *decoder, const struct ftr_span *span, u32 piece,
		      u32 found)
{
	u32 index = decoder->heap.count;

	decoder->points[index] = (struct ftr_point){
		.span = *span, .distance = U64_MAX, .piece = piece, .found = found,
		.child = NONE, .sibling = NONE,
	};
	ftr_heap_push(&decoder->heap, span->dfs, index);
}

static void crossing_of(const struct ftr_decoder *decoder, u32 found, struct ftr_crossing *crossing)
{
	struct ftr_reader reader = ftr_reader(decoder->found[found].bytes);

	ftr_read_crossing(&reader, crossing);
}

/* Leaves them in the heap, by DFS number. A link's ends get an even and an odd index. */
static void add_points(struct ftr_decoder *decoder)
{
	const struct ftr_span root = { .size = U32_MAX };
	const struct ftr_query *query = decoder->query;
	struct ftr_crossing crossing;
	u32 i;

	add_point(decoder, &query->from.span, ftr_piece_of(decoder, query->from.span.dfs), NONE);
	add_point(decoder, &query->to.span, ftr_piece_of(decoder, query->to.span.dfs), NONE);
	for (i = 0; i < decoder->found_count; i++) {
		if (!decoder->found[i].useful)
			continue;
		crossing_of(decoder, i, &crossing);
		add_point(decoder, &crossing.end[0].span, decoder->found[i].piece[0], i);
		add_point(decoder, &crossing.end[1].span, decoder->found[i].piece[1], i);
	}
	for (i = 0; i < decoder->break_count; i++) {
		add_point(decoder, &decoder->breaks[i].child, i + 1, NONE);
		add_point(decoder, &decoder->breaks[i].parent, decoder->breaks[i].above, NONE);
	}
	add_point(decoder, &root, 0, NONE);
}

static void link_points(struct ftr_decoder *decoder)
{
	struct ftr_point *points = decoder->points;
	u32 above = NONE;

	while (decoder->heap.count) {
		u32 at = ftr_heap_pop(&decoder->heap).item;

		while (above != NONE && !ftr_span_holds(&points[above].span, points[at].span.dfs))
			above = points[above].parent;
		points[at].parent = above;
		if (above != NONE) {
			points[at].sibling = points[above].child;
			points[above].child = at;
		}
		above = at;
	}
}

static void relax(struct ftr_decoder *decoder, u32 from, u32 to, u64 weight)
{
	struct ftr_point *start = &decoder->points[from], *end = &decoder->points[to];
	u64 distance = min_t(u64, start->distance + weight, U64_MAX / 2);

	if (distance >= end->distance)
		return;
	end->distance = distance;
	end->previous = from;
	end->entry = start->piece == end->piece ? start->entry : to;
	ftr_heap_push(&decoder->heap, distance, to);
}

static void follow_tree(struct ftr_decoder *decoder, u32 from, u32 to)
{
	const struct ftr_point *points = decoder->points;
	u64 a, b;

	if (to == NONE || points[to].piece != points[from].piece)
		return;
	a = points[from].span.depth;
	b = points[to].span.depth;
	relax(decoder, from, to, a > b ? a - b : b - a);
}

/* Whether the way to @at has been in @piece. */
static bool has_been_in(const struct ftr_point *points, u32 at, u32 piece)
{
	while (points[at].piece != piece && points[at].entry != SOURCE)
		at = points[points[at].entry].previous;
	return points[at].piece == piece;
}

static bool search(struct ftr_decoder *decoder)
{
	struct ftr_point *points = decoder->points;
	struct ftr_crossing crossing;

	points[SOURCE].distance = 0;
	points[SOURCE].entry = SOURCE;
	ftr_heap_push(&decoder->heap, 0, SOURCE);
	while (decoder->heap.count) {
		struct ftr_heap_entry next = ftr_heap_pop(&decoder->heap);
		u32 at = next.item, child;

		if (at == DESTINATION)
			return true;
		if (next.key != points[at].distance)
			continue;
		follow_tree(decoder, at, points[at].parent);
		for (child = points[at].child; child != NONE; child = points[child].sibling)
			follow_tree(decoder, at, child);
		if (points[at].found == NONE || has_been_in(points, at, points[at ^ 1].piece))
			continue;
		crossing_of(decoder, points[at].found, &crossing);
		relax(decoder, at, at ^ 1, crossing.weight);
	}
	return false;
}

bool ftr_find_chain(struct ftr_decoder *decoder, struct ftr_chain *chain)
{
	struct ftr_leg *leg = &decoder->legs[decoder->break_count];
	const struct ftr_point *points = decoder->points;
	struct ftr_crossing crossing;
	u32 at;

	add_points(decoder);
	link_points(decoder);
	if (!search(decoder))
		return false;

	*leg = (struct ftr_leg){ .to = decoder->query->to, .out_port = FTR_NO_PORT };
	for (at = points[DESTINATION].entry; at != SOURCE; at = points[at ^ 1].entry) {
		crossing_of(decoder, points[at].found, &crossing);
		leg->from = crossing.end[at & 1];
		leg->in_port = crossing.port[at & 1];
		*--leg = (struct ftr_leg){
			.to = crossing.end[!(at & 1)],
			.out_port = crossing.port[!(at & 1)],
			.link = crossing.link,
			.crossing = crossing.bytes,
		};
	}
	leg->from = decoder->query->from;
	leg->in_port = FTR_NO_PORT;
	chain->legs = leg;
	chain->leg_count = &decoder->legs[decoder->break_count] - leg + 1;
	chain->length = points[DESTINATION].distance;
	return true;
}
