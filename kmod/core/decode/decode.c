// SPDX-License-Identifier: GPL-2.0-only
/* Reads a query's labels into the work area and runs the decoder's stages. */
#include "core/decode/decode.h"
#include "core/decode/state.h"

/* No extended identifier is shorter. */
#define MIN_CROSSING_BYTES 12

struct arena {
	u8 *base;	/* NULL to measure */
	u64 used;	/* forged labels can ask for more than a 32-bit size_t holds */
};

static void *take(struct arena *arena, u64 count, size_t size)
{
	u64 at = arena->used;

	arena->used += (count * size + 7) & ~7ULL;
	return arena->base ? arena->base + at : NULL;
}

/* Shares out @work for the decoder's counts and capacity, and returns the bytes used. */
static u64 lay_out(struct ftr_decoder *decoder, void *work)
{
	u64 sketches = decoder->sketch_count ? decoder->sketch_count + 1 : 0;
	size_t pieces = decoder->break_count + 1, points = ftr_max_points(decoder);
	struct arena arena = { .base = work };

	for (decoder->slot_mask = 1; decoder->slot_mask < 2 * decoder->capacity;)
		decoder->slot_mask = 2 * decoder->slot_mask + 1;
	decoder->breaks = take(&arena, decoder->break_count, sizeof(struct ftr_break));
	decoder->sketches = take(&arena, sketches * ftr_sketch_words(&decoder->shape), sizeof(u64));
	decoder->group = take(&arena, pieces, sizeof(u32));
	decoder->legs = take(&arena, pieces, sizeof(struct ftr_leg));
	decoder->found = take(&arena, decoder->capacity, sizeof(struct ftr_found));
	decoder->slots = take(&arena, decoder->slot_mask + 1, sizeof(u32));
	decoder->copies = take(&arena, decoder->capacity, decoder->shape.width);
	decoder->points = take(&arena, points, sizeof(struct ftr_point));
	/* A point is reached from its parent, from each child, and over its link. */
	decoder->heap.entries = take(&arena, 3 * points, sizeof(struct ftr_heap_entry));
	return arena.used;
}

/* Reads up to the links or the cells. Returns 0 for an empty label. */
static unsigned int read_head(struct ftr_reader *reader, struct ftr_break *cut,
			      struct ftr_shape *shape)
{
	unsigned int form;

	if (!reader->left)
		return 0;
	form = ftr_read_varint(reader, FTR_FORM_CROSSING);
	if (form == FTR_FORM_CROSSING)
		return form;
	ftr_read_span(reader, &cut->child);
	ftr_read_span(reader, &cut->parent);
	if (form == FTR_FORM_SKETCH)
		ftr_read_shape(reader, shape);
	if (!form || cut->parent.dfs >= cut->child.dfs)
		ftr_read_fail(reader);
	return form;
}

/* Counts what the labels hold. Returns false if they are damaged. */
static bool count_labels(struct ftr_decoder *decoder)
{
	const struct ftr_query *query = decoder->query;
	u64 links = 0;
	unsigned int i;

	for (i = 0; i < query->cut_count; i++) {
		struct ftr_reader reader = ftr_reader(query->cuts[i].label);
		struct ftr_shape shape = {};
		struct ftr_break cut;

		switch (read_head(&reader, &cut, &shape)) {
		case FTR_FORM_CROSSING:
			links++;
			break;
		case FTR_FORM_LIST:
			decoder->break_count++;
			links += ftr_read_varint(&reader, reader.left / MIN_CROSSING_BYTES);
			break;
		case FTR_FORM_SKETCH:
			decoder->break_count++;
			if (!decoder->sketch_count++)
				decoder->shape = shape;
			if (shape.units != decoder->shape.units ||
			    shape.cells != decoder->shape.cells ||
			    shape.width != decoder->shape.width)
				return false;
			/* Finding a link lowers the rank of the cells by one. */
			links += (u64)shape.units * shape.cells;
			break;
		default:
			break;
		}
		if (reader.bad)
			return false;
	}
	decoder->shape.seed = query->seed;
	decoder->capacity = min_t(u64, links, FTR_MAX_LINKS);
	return true;
}

static bool read_breaks(struct ftr_decoder *decoder)
{
	const struct ftr_query *query = decoder->query;
	struct ftr_break *next = decoder->breaks;
	u64 *sketch = decoder->sketches;
	unsigned int i;

	for (i = 0; i < query->cut_count; i++) {
		struct ftr_reader reader = ftr_reader(query->cuts[i].label);
		struct ftr_break cut = {};
		struct ftr_shape shape;
		unsigned int form = read_head(&reader, &cut, &shape);

		if (form == FTR_FORM_SKETCH) {
			cut.sketch = sketch;
			sketch += ftr_sketch_words(&decoder->shape);
			ftr_read_sketch(&reader, &decoder->shape, cut.sketch);
			if (!ftr_read_done(&reader))
				return false;
		}
		if (form == FTR_FORM_SKETCH || form == FTR_FORM_LIST)
			*next++ = cut;
	}
	for (i = 0; i < decoder->break_count; i++)
		decoder->breaks[i].above = ftr_piece_of(decoder, decoder->breaks[i].parent.dfs);
	for (i = 0; i <= decoder->break_count; i++)
		decoder->group[i] = i;
	return true;
}

/* The links that the labels name outright: those of lists, and dead crossings. */
static bool read_links(struct ftr_decoder *decoder)
{
	const struct ftr_query *query = decoder->query;
	unsigned int i;

	memset(decoder->slots, 0, (decoder->slot_mask + 1) * sizeof(*decoder->slots));
	for (i = 0; i < query->cut_count; i++) {
		struct ftr_reader reader = ftr_reader(query->cuts[i].label);
		struct ftr_crossing crossing;
		struct ftr_shape shape;
		struct ftr_break cut;
		unsigned int form = read_head(&reader, &cut, &shape);
		u32 count;

		if (form != FTR_FORM_LIST && form != FTR_FORM_CROSSING)
			continue;
		count = form == FTR_FORM_LIST ? ftr_read_varint(&reader, FTR_MAX_LINKS) : 1;
		while (count--) {
			ftr_read_crossing(&reader, &crossing);
			if (reader.bad)
				return false;
			ftr_add_found(decoder, &crossing, false);
		}
		if (!ftr_read_done(&reader))
			return false;
	}
	return true;
}

size_t ftr_decode_room(const struct ftr_query *query)
{
	struct ftr_decoder decoder = { .query = query };

	return count_labels(&decoder) ? min_t(u64, lay_out(&decoder, NULL), SIZE_MAX) : 0;
}

enum ftr_answer ftr_decode(const struct ftr_query *query, void *work, size_t size,
			   struct ftr_chain *chain)
{
	struct ftr_decoder decoder = { .query = query };
	enum ftr_answer answer = FTR_CONNECTED;

	if (!count_labels(&decoder))
		return FTR_DAMAGED;
	while (!work || lay_out(&decoder, NULL) > size) {
		if (!decoder.capacity)
			return FTR_UNDECIDED;
		decoder.capacity -= DIV_ROUND_UP(decoder.capacity, 4);
	}
	lay_out(&decoder, work);
	if (!read_breaks(&decoder))
		return FTR_DAMAGED;
	/* Within one piece the tree's own path serves, and no link is needed. */
	if (ftr_piece_of(&decoder, query->from.span.dfs) !=
	    ftr_piece_of(&decoder, query->to.span.dfs))
		answer = read_links(&decoder) ? ftr_join_pieces(&decoder) : FTR_DAMAGED;
	if (answer == FTR_CONNECTED && !ftr_find_chain(&decoder, chain))
		return FTR_DAMAGED;
	return answer;
}
