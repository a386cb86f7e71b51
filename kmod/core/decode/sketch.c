// SPDX-License-Identifier: GPL-2.0-only
#include "core/decode/sketch.h"
#include "core/hash.h"

/* The first level, which takes half of the links, is split in four: small sets need that. */
#define FIRST_LEVEL_CELLS 4

bool ftr_words_zero(const u64 *words, size_t count)
{
	while (count && !*words) {
		words++;
		count--;
	}
	return !count;
}

void ftr_words_xor(u64 *into, const u64 *from, size_t count)
{
	while (count--)
		*into++ ^= *from++;
}

static unsigned int cell_of(const struct ftr_shape *shape, u32 link, unsigned int unit)
{
	u64 hash = ftr_hash_word(shape->seed, (u64)link << 8 | unit);
	unsigned int cell = FIRST_LEVEL_CELLS;

	if (hash & 1)
		return (hash >> 1) % FIRST_LEVEL_CELLS;
	for (hash >>= 1; !(hash & 1) && cell < shape->cells - 1; hash >>= 1)
		cell++;
	return cell;
}

static __le64 check_of(const struct ftr_shape *shape, struct ftr_bytes identifier)
{
	return __cpu_to_le64(ftr_hash_bytes(shape->seed, identifier.data, identifier.len));
}

void ftr_sketch_toggle(const struct ftr_shape *shape, u64 *sketch, u32 link,
		       struct ftr_bytes identifier)
{
	size_t whole = identifier.len / sizeof(u64), rest = identifier.len % sizeof(u64), i;
	__le64 hash = check_of(shape, identifier);
	u64 check, tail = 0, word;
	unsigned int unit;

	memcpy(&check, &hash, sizeof(check));
	memcpy(&tail, identifier.data + whole * sizeof(u64), rest);
	for (unit = 0; unit < shape->units; unit++) {
		u64 *cell = sketch + ftr_cell_words(shape) *
				     (unit * shape->cells + cell_of(shape, link, unit));

		*cell++ ^= check;
		for (i = 0; i < whole; i++) {
			memcpy(&word, identifier.data + i * sizeof(word), sizeof(word));
			cell[i] ^= word;
		}
		if (rest)
			cell[whole] ^= tail;
	}
}

bool ftr_sketch_find(const struct ftr_shape *shape, const u64 *sketch, unsigned int index,
		     struct ftr_crossing *crossing)
{
	const u64 *cell = sketch + ftr_cell_words(shape) * index;
	struct ftr_reader reader = { .at = (const u8 *)(cell + 1), .left = shape->width };
	__le64 check;

	if (!*cell)
		return false;
	ftr_read_crossing(&reader, crossing);
	if (reader.bad ||
	    cell_of(shape, crossing->link, index / shape->cells) != index % shape->cells)
		return false;
	check = check_of(shape, crossing->bytes);
	return !memcmp(cell, &check, sizeof(check));
}

void ftr_read_shape(struct ftr_reader *reader, struct ftr_shape *shape)
{
	shape->units = ftr_read_varint(reader, FTR_SKETCH_MAX_UNITS);
	shape->cells = ftr_read_varint(reader, FTR_SKETCH_MAX_CELLS);
	shape->width = ftr_read_varint(reader, FTR_SKETCH_MAX_WIDTH);
	if (!shape->units || shape->cells < FTR_SKETCH_MIN_CELLS)
		ftr_read_fail(reader);
}

void ftr_read_sketch(struct ftr_reader *reader, const struct ftr_shape *shape, u64 *sketch)
{
	unsigned int unit, cell;

	memset(sketch, 0, ftr_sketch_words(shape) * sizeof(*sketch));
	for (unit = 0; unit < shape->units; unit++) {
		u64 present = ftr_read_varint(reader, (1ULL << shape->cells) - 1);

		for (cell = 0; cell < shape->cells; cell++, sketch += ftr_cell_words(shape))
			if (present >> cell & 1)
				ftr_read_copy(reader, sketch,
					      FTR_SKETCH_CHECK_BYTES + shape->width);
	}
}
