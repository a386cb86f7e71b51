// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/parallel.h"
#include "compile/bins.h"
#include "core/heap.h"

void shelf_init(struct shelf *shelf, u32 nodes, u32 threads)
{
	shelf->threads = threads;
	shelf->blocks = DIV_ROUND_UP(nodes, SHELF_BLOCK);
	shelf->bins = xcalloc((size_t)threads * shelf->blocks, sizeof(struct buffer));
}

void shelf_free(struct shelf *shelf)
{
	for (size_t i = 0; i < (size_t)shelf->threads * shelf->blocks; i++)
		buffer_free(&shelf->bins[i]);
	free(shelf->bins);
}

static struct buffer *bin_of(const struct shelf *shelf, u32 thread, u32 number)
{
	return &shelf->bins[(size_t)thread * shelf->blocks + number];
}

static struct ftr_reader open_bin(const struct buffer *bin)
{
	return ftr_reader((struct ftr_bytes){ bin->data, bin->len });
}

/* Returns the node's index in its block. */
static inline u8 read_record(struct ftr_reader *reader, struct record *record)
{
	struct ftr_bytes bytes;
	u8 index;

	record->tree = ftr_read_varint(reader, U32_MAX);
	ftr_read_copy(reader, &index, 1);
	bytes = ftr_read_blob(reader, U32_MAX);
	record->data = bytes.data;
	record->len = bytes.len;
	return index;
}

static u64 next_tree(struct ftr_reader reader)
{
	return reader.left ? ftr_read_varint(&reader, U32_MAX) : U64_MAX;
}

void shelf_take(const struct shelf *shelf, u32 number, struct block *block)
{
	struct ftr_heap_entry entries[MAX_THREADS];
	struct ftr_heap heap = { .entries = entries };
	struct ftr_reader readers[MAX_THREADS];
	size_t next[SHELF_BLOCK] = {};
	struct record record;

	for (u32 thread = 0; thread < shelf->threads; thread++) {
		struct ftr_reader reader = open_bin(bin_of(shelf, thread, number));

		readers[thread] = reader;
		if (reader.left)
			ftr_heap_push(&heap, next_tree(reader), thread);
		while (reader.left)
			next[read_record(&reader, &record)]++;
	}
	block->first[0] = 0;
	for (u32 i = 0; i < SHELF_BLOCK; i++) {
		block->first[i + 1] = block->first[i] + next[i];
		next[i] = block->first[i];
	}
	block->records = xrealloc(NULL, block->first[SHELF_BLOCK], sizeof(record));
	while (heap.count) {
		struct ftr_heap_entry least = ftr_heap_pop(&heap);
		struct ftr_reader *reader = &readers[least.item];

		do {
			u8 index = read_record(reader, &record);

			block->records[next[index]++] = record;
		} while (next_tree(*reader) == least.key);
		if (reader->left)
			ftr_heap_push(&heap, next_tree(*reader), least.item);
	}
}

void shelf_let_go(struct shelf *shelf, u32 number, struct block *block)
{
	for (u32 thread = 0; thread < shelf->threads; thread++)
		buffer_free(bin_of(shelf, thread, number));
	free(block->records);
}
