/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The graph sketch of section 3.2. Each unit hashes every link to one cell, and
 * a cell is the XOR of its links' extended identifiers and their checks. The
 * cells' odds fall geometrically, so a set of any size is likely to leave one
 * link alone in a cell, where it can be read.
 */
#ifndef FTR_CORE_DECODE_SKETCH_H
#define FTR_CORE_DECODE_SKETCH_H

#include "core/label.h"

/* A unit finds nothing in under 1 case in 5, so ten fail together in under 1 in 10^7. */
#define FTR_SKETCH_UNITS	10
#define FTR_SKETCH_MAX_UNITS	32
#define FTR_SKETCH_MIN_CELLS	10
#define FTR_SKETCH_MAX_CELLS	32
#define FTR_SKETCH_MAX_WIDTH	(2 * FTR_MAX_STEP_BYTES + 64)
#define FTR_SKETCH_CHECK_BYTES	8

/* Common to all sketches of one tree. */
struct ftr_shape {
	u64 seed;
	u32 units;
	u32 cells;	/* in a unit */
	u32 width;	/* bytes in the longest extended identifier */
};

/* In memory a cell is whole words: the check, then the identifier padded with zeroes. */
static inline size_t ftr_cell_words(const struct ftr_shape *shape)
{
	return DIV_ROUND_UP(FTR_SKETCH_CHECK_BYTES + shape->width, sizeof(u64));
}

static inline size_t ftr_sketch_words(const struct ftr_shape *shape)
{
	return ftr_cell_words(shape) * shape->units * shape->cells;
}

bool ftr_words_zero(const u64 *words, size_t count);
void ftr_words_xor(u64 *into, const u64 *from, size_t count);

/* Adds a link, or takes it out. Its identifier is no wider than the shape. */
void ftr_sketch_toggle(const struct ftr_shape *shape, u64 *sketch, u32 link,
		       struct ftr_bytes identifier);

/* Whether cell @index, counted across the units, holds one link alone. */
bool ftr_sketch_find(const struct ftr_shape *shape, const u64 *sketch, unsigned int index,
		     struct ftr_crossing *crossing);

/* A serialised sketch is its shape, less the seed, and then its cells. */
void ftr_read_shape(struct ftr_reader *reader, struct ftr_shape *shape);
void ftr_read_sketch(struct ftr_reader *reader, const struct ftr_shape *shape, u64 *sketch);

#endif
