// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/parallel.h"
#include "compile/bins.h"
#include "core/heap.h"

void bins_init(struct bins *bins, u32 nodes, u32 threads)
{
	bins->threads = threads;
	bins->blocks = DIV_ROUND_UP(nodes, BIN_NODES);
	bins->all = xcalloc((size_t)threads * bins->blocks, sizeof(struct buffer));
}

void bins_free(struct bins *bins)
{
	for (size_t i = 0; i < (size_t)bins->threads * bins->blocks; i++)
		buffer_free(&bins->all[i]);
	free(bins->all);
}

static struct buffer *bin_of(const struct bins *bins, u32 thread, u32 number)
{
	return &bins->all[(size_t)thread * bins->blocks + number];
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

void bins_take(const struct bins *bins, u32 number, struct block *block)
{
	struct ftr_heap_entry entries[MAX_THREADS];
	struct ftr_heap heap = { .entries = entries };
	struct ftr_reader readers[MAX_THREADS];
	size_t next[BIN_NODES] = {};
	struct record record;

	for (u32 thread = 0; thread < bins->threads; thread++) {
		struct ftr_reader reader = open_bin(bin_of(bins, thread, number));

		readers[thread] = reader;
		if (reader.left)
			ftr_heap_push(&heap, next_tree(reader), thread);
		while (reader.left)
			next[read_record(&reader, &record)]++;
	}
	block->first[0] = 0;
	for (u32 i = 0; i < BIN_NODES; i++) {
		block->first[i + 1] = block->first[i] + next[i];
		next[i] = block->first[i];
	}
	block->records = xrealloc(NULL, block->first[BIN_NODES], sizeof(record));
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

void bins_release(struct bins *bins, u32 number, struct block *block)
{
	for (u32 thread = 0; thread < bins->threads; thread++)
		buffer_free(bin_of(bins, thread, number));
	free(block->records);
}
