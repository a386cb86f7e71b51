/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Turns records that are made tree by tree into runs that are read node by
 * node. Each thread has a bin for every block of nodes, so nothing is locked,
 * and the order that comes out does not depend on who made what.
 */
#ifndef COMPILE_BINS_H
#define COMPILE_BINS_H

#include "base/buffer.h"
#include "core/reader.h"

#define BIN_NODES 256		/* nodes; one byte tells them apart */

struct bins {
	struct buffer *all;	/* by thread, then block */
	u32 threads;
	u32 blocks;
};

struct record {
	const u8 *data;
	u32 len;
	u32 tree;
};

/* The records of node i of a block are [first[i], first[i + 1]), by rising tree. */
struct block {
	struct record *records;
	size_t first[BIN_NODES + 1];
};

void bins_init(struct bins *bins, u32 nodes, u32 threads);
void bins_free(struct bins *bins);

/* Each thread must put its trees in rising order. */
static inline void bins_put(struct bins *bins, u32 thread, u32 node, u32 tree,
			     const struct buffer *record)
{
	struct buffer *bin = &bins->all[(size_t)thread * bins->blocks + node / BIN_NODES];

	put_varint(bin, tree);
	put_u8(bin, node % BIN_NODES);
	put_blob(bin, record->data, record->len);
}

/* A block can be taken once. Releasing it frees its bins. */
void bins_take(const struct bins *bins, u32 number, struct block *block);
void bins_release(struct bins *bins, u32 number, struct block *block);

#endif
