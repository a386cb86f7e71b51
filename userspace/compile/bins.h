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

#define SHELF_BLOCK 256		/* nodes; one byte tells them apart */

struct shelf {
	struct buffer *bins;	/* by thread, then block */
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
	size_t first[SHELF_BLOCK + 1];
};

void shelf_init(struct shelf *shelf, u32 nodes, u32 threads);
void shelf_free(struct shelf *shelf);

/* A thread's trees must rise. */
static inline void shelf_put(struct shelf *shelf, u32 thread, u32 node, u32 tree,
			     const struct buffer *record)
{
	struct buffer *bin = &shelf->bins[(size_t)thread * shelf->blocks + node / SHELF_BLOCK];

	put_varint(bin, tree);
	put_u8(bin, node % SHELF_BLOCK);
	put_blob(bin, record->data, record->len);
}

/* A block can be taken once; letting go of it frees its bins. */
void shelf_take(const struct shelf *shelf, u32 number, struct block *block);
void shelf_let_go(struct shelf *shelf, u32 number, struct block *block);

#endif
