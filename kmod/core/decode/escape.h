/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A route round one dead node, from the escape labels of its two ends.
 *
 * Without the node, a spanning tree falls into pieces. The compiler gives each piece a chain of
 * crossings that leads to the main piece of its component, and a node's escape label holds the
 * chain of its own piece for each hub above it. The route is the source's chain followed by the
 * destination's in reverse. docs/theorems.md has the argument.
 */
#ifndef FTR_CORE_DECODE_ESCAPE_H
#define FTR_CORE_DECODE_ESCAPE_H

#include "core/decode/query.h"

#define FTR_ESCAPE_CROSSINGS	3	/* in one chain */
#define FTR_ESCAPE_LEGS		(2 * FTR_ESCAPE_CROSSINGS + 1)

/* In place of a chain's length: it would be too long, so a later escape tree serves this hub. */
#define FTR_ESCAPE_LATER	(FTR_ESCAPE_CROSSINGS + 1)

/*
 * Fills @chain, whose legs have room for FTR_ESCAPE_LEGS, and sets *@tree to the tree that it
 * follows. The labels say nothing of a node that is no hub, so the route may pass through one.
 */
enum ftr_answer ftr_decode_escape(struct ftr_bytes from, struct ftr_bytes to, u32 dead_node,
				  u32 *tree, struct ftr_chain *chain);

#endif
