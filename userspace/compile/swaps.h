/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A swap path is a member's repair for the dead port towards its parent in a direct tree. It goes
 * down the member's subtree and leaves it over a link outside the tree. It avoids the parent as
 * well, unless that would make it much longer.
 */
#ifndef COMPILE_SWAPS_H
#define COMPILE_SWAPS_H

#include "compile/choices.h"
#include "core/heap.h"
#include "tree/escapes.h"

/* It can be filled again and again. The arrays are indexed by DFS number. */
struct swaps {
	struct buffer bytes;
	struct swap_bytes {
		size_t at;
		u32 len;	/* 0 if the member has no swap path */
	} *of;
	u32 most_ports;		/* in any path so far */

	const struct tree *tree;
	bool exact;
	const struct choices *choices;
	struct escapes escapes;
	struct way_out {
		u64 length;	/* to the root; UNBOUNDED if there is no way */
		u32 arc;	/* the first */
	} *way_out;
	struct ftr_heap heap;
};

void swaps_init(struct swaps *swaps, const struct graph *graph);
void swaps_free(struct swaps *swaps);

/*
 * @tree spans its component. With @exact, every packet in it is on its way to the root, and
 * @choices are the tree's if flows are spread in it. Otherwise they are NULL.
 */
void swaps_find(struct swaps *swaps, const struct tree *tree, bool exact,
		const struct choices *choices);

#endif
