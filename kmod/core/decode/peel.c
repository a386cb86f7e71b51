// SPDX-License-Identifier: GPL-2.0-only
/*
 * Boruvka's merging of the pieces of a cut tree, on sketches. Each link found,
 * dead or alive, is taken out of every sketch, which uncovers others; so one
 * copy of the sketch serves all rounds. A list yields all its links at once, and
 * from then on acts as an empty sketch.
 */
#include "core/decode/state.h"
#include "core/hash.h"

u32 ftr_piece_of(const struct ftr_decoder *decoder, u32 dfs)
{
	u32 piece = 0, i;

	for (i = 0; i < decoder->break_count; i++)
		if (ftr_span_holds(&decoder->breaks[i].child, dfs) &&
		    (!piece || decoder->breaks[i].child.dfs > decoder->breaks[piece - 1].child.dfs))
			piece = i + 1;
	return piece;
}

static u32 group_of(struct ftr_decoder *decoder, u32 piece)
{
	while (decoder->group[piece] != piece) {
		decoder->group[piece] = decoder->group[decoder->group[piece]];
		piece = decoder->group[piece];
	}
	return piece;
}

static bool is_dead(const struct ftr_query *query, u32 link)
{
	unsigned int i;

	for (i = 0; i < query->cut_count; i++)
		if (query->cuts[i].link == link)
			return true;
	return false;
}

bool ftr_add_found(struct ftr_decoder *decoder, const struct ftr_crossing *crossing, bool copy)
{
	u32 a = crossing->end[0].span.dfs, b = crossing->end[1].span.dfs;
	u32 slot = ftr_mix(crossing->link) & decoder->slot_mask, i;
	struct ftr_found *found;

	for (; decoder->slots[slot]; slot = (slot + 1) & decoder->slot_mask)
		if (decoder->found[decoder->slots[slot] - 1].link == crossing->link)
			return false;
	if (decoder->found_count == decoder->capacity) {
		decoder->overflowed = true;
		return false;
	}
	found = &decoder->found[decoder->found_count];
	*found = (struct ftr_found){
		.bytes = crossing->bytes,
		.link = crossing->link,
		.piece = { ftr_piece_of(decoder, a), ftr_piece_of(decoder, b) },
	};
	if (copy) {
		u8 *place = decoder->copies + (size_t)decoder->found_count * decoder->shape.width;

		memcpy(place, crossing->bytes.data, crossing->bytes.len);
		found->bytes.data = place;
	}
	decoder->slots[slot] = ++decoder->found_count;

	for (i = 0; i < decoder->break_count; i++) {
		const struct ftr_break *cut = &decoder->breaks[i];

		if (cut->sketch && found->bytes.len <= decoder->shape.width &&
		    ftr_span_holds(&cut->child, a) != ftr_span_holds(&cut->child, b))
			ftr_sketch_toggle(&decoder->shape, cut->sketch, found->link, found->bytes);
	}
	found->useful = found->piece[0] != found->piece[1] && !is_dead(decoder->query, found->link);
	if (found->useful)
		decoder->group[group_of(decoder, found->piece[0])] =
			group_of(decoder, found->piece[1]);
	return true;
}

/* Returns whether it found a new link. */
static bool peel(struct ftr_decoder *decoder, const u64 *sketch)
{
	const struct ftr_shape *shape = &decoder->shape;
	struct ftr_crossing crossing;
	bool progress = false;
	unsigned int cell;

	for (cell = 0; cell < shape->units * shape->cells; cell++)
		if (ftr_sketch_find(shape, sketch, cell, &crossing))
			progress |= ftr_add_found(decoder, &crossing, true);
	return progress;
}

/*
 * The sketch of the unfound links that leave a group: the XOR over the breaks on
 * its border, since the sketch of the whole tree is zero. NULL if it is empty.
 */
static const u64 *border_sketch(struct ftr_decoder *decoder, u32 group)
{
	size_t words = ftr_sketch_words(&decoder->shape);
	u64 *sum = decoder->sketches + decoder->sketch_count * words;
	u32 i;

	if (!decoder->sketch_count)
		return NULL;
	memset(sum, 0, words * sizeof(*sum));
	for (i = 0; i < decoder->break_count; i++) {
		const struct ftr_break *cut = &decoder->breaks[i];

		if (cut->sketch && (group_of(decoder, i + 1) == group) !=
				   (group_of(decoder, cut->above) == group))
			ftr_words_xor(sum, cut->sketch, words);
	}
	return ftr_words_zero(sum, words) ? NULL : sum;
}

enum ftr_answer ftr_join_pieces(struct ftr_decoder *decoder)
{
	u32 from = ftr_piece_of(decoder, decoder->query->from.span.dfs);
	u32 to = ftr_piece_of(decoder, decoder->query->to.span.dfs);
	bool progress;
	u32 i;

	do {
		/* Go on peeling after the ends are joined: more links, shorter detours. */
		progress = false;
		for (i = 0; i < decoder->break_count; i++)
			while (decoder->breaks[i].sketch &&
			       peel(decoder, decoder->breaks[i].sketch))
				progress = true;
		if (group_of(decoder, from) == group_of(decoder, to))
			return FTR_CONNECTED;
		if (decoder->overflowed)
			return FTR_UNDECIDED;
		if (!border_sketch(decoder, group_of(decoder, from)) ||
		    !border_sketch(decoder, group_of(decoder, to)))
			return FTR_DISCONNECTED;
		for (i = 0; i <= decoder->break_count; i++) {
			const u64 *sketch;

			if (decoder->group[i] != i)
				continue;
			sketch = border_sketch(decoder, i);
			if (sketch && peel(decoder, sketch))
				progress = true;
		}
	} while (progress);
	return FTR_UNDECIDED;
}
