/* SPDX-License-Identifier: GPL-2.0-only */
/* A binary heap in the caller's memory, which must have room for every push. */
#ifndef FTR_CORE_HEAP_H
#define FTR_CORE_HEAP_H

#include "core/env.h"

struct ftr_heap_entry {
	u64 key;
	u32 item;	/* breaks ties */
};

struct ftr_heap {
	struct ftr_heap_entry *entries;
	size_t count;
};

static inline bool ftr_heap_before(const struct ftr_heap_entry *a, const struct ftr_heap_entry *b)
{
	return a->key != b->key ? a->key < b->key : a->item < b->item;
}

static inline void ftr_heap_push(struct ftr_heap *heap, u64 key, u32 item)
{
	struct ftr_heap_entry entry = { .key = key, .item = item };
	size_t at = heap->count++;

	for (; at && ftr_heap_before(&entry, &heap->entries[(at - 1) / 2]); at = (at - 1) / 2)
		heap->entries[at] = heap->entries[(at - 1) / 2];
	heap->entries[at] = entry;
}

/* Takes out the least entry. The heap is not empty. */
static inline struct ftr_heap_entry ftr_heap_pop(struct ftr_heap *heap)
{
	struct ftr_heap_entry *entries = heap->entries;
	struct ftr_heap_entry least = entries[0], last = entries[--heap->count];
	size_t at, child;

	for (at = 0; (child = 2 * at + 1) < heap->count; at = child) {
		if (child + 1 < heap->count &&
		    ftr_heap_before(&entries[child + 1], &entries[child]))
			child++;
		if (!ftr_heap_before(&entries[child], &last))
			break;
		entries[at] = entries[child];
	}
	entries[at] = last;
	return least;
}

#endif
