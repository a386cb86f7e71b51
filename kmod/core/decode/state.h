/* SPDX-License-Identifier: GPL-2.0-only */
/* The state that the decoder's stages share. Only they include this. */
#ifndef FTR_CORE_DECODE_STATE_H
#define FTR_CORE_DECODE_STATE_H

#include "core/decode/query.h"
#include "core/decode/sketch.h"
#include "core/heap.h"

/* A dead tree link. Piece 0 of the cut tree holds the root; piece i + 1 hangs from break i. */
struct ftr_break {
	struct ftr_span child;
	struct ftr_span parent;
	u32 above;		/* the parent's piece */
	u64 *sketch;		/* of its links that have not been found; NULL for a list */
};

/* A link outside the tree that was read from a list or recovered from a sketch. */
struct ftr_found {
	struct ftr_bytes bytes;
	u32 link;
	u32 piece[2];
	bool useful;		/* alive, and between two pieces */
};

/* A node of which the labels tell the place. */
struct ftr_point {
	struct ftr_span span;
	u64 distance;
	u32 piece;
	u32 found;		/* the link that it is an end of, if any */
	u32 parent;		/* the nearest point above it */
	u32 child;
	u32 sibling;
	u32 previous;		/* on the shortest way from the source, */
	u32 entry;		/* and where that way came into this piece */
};

struct ftr_decoder {
	const struct ftr_query *query;
	struct ftr_shape shape;
	struct ftr_break *breaks;
	u32 break_count;
	u32 sketch_count;
	u64 *sketches;		/* one for each break that has one, and one to spare */
	u32 *group;		/* by piece: a union-find forest */

	struct ftr_found *found;
	u32 found_count;
	u32 capacity;
	bool overflowed;
	u32 *slots;		/* @found by link: an index + 1, or 0 */
	u32 slot_mask;
	u8 *copies;		/* of identifiers found in sketches */

	struct ftr_point *points;
	struct ftr_heap heap;
	struct ftr_leg *legs;
};

/* The source, the destination, the root, and both ends of each break and found link. */
static inline size_t ftr_max_points(const struct ftr_decoder *decoder)
{
	return 3 + 2 * ((size_t)decoder->break_count + decoder->capacity);
}

u32 ftr_piece_of(const struct ftr_decoder *decoder, u32 dfs);

/* Takes a link in and out of the sketches. Returns whether it was new and there was room. */
bool ftr_add_found(struct ftr_decoder *decoder, const struct ftr_crossing *crossing, bool copy);

/* Peels the sketches until the ends are joined, or seen to be apart, or nothing more comes. */
enum ftr_answer ftr_join_pieces(struct ftr_decoder *decoder);

/* Picks the chain among the links found. Returns false if they don't join the ends. */
bool ftr_find_chain(struct ftr_decoder *decoder, struct ftr_chain *chain);

#endif
