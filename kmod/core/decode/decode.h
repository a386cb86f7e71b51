/* SPDX-License-Identifier: GPL-2.0-only */
/* The decoder of section 3.2: connectivity, and a succinct path, in one tree less its faults. */
#ifndef FTR_CORE_DECODE_DECODE_H
#define FTR_CORE_DECODE_DECODE_H

#include "core/decode/query.h"
#include "core/hash.h"

static inline u64 ftr_tree_seed(u64 network_seed, u32 tree)
{
	return ftr_hash_word(network_seed, tree);
}

/* A work area of this size never runs out on @query. */
size_t ftr_decode_room(const struct ftr_query *query);

/* @work is @size bytes, aligned for a u64. The same query always gets the same answer. */
enum ftr_answer ftr_decode(const struct ftr_query *query, void *work, size_t size,
			   struct ftr_chain *chain);

#endif
