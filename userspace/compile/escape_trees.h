/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Escape trees and escape labels, by which a source routes round a dead hub; core/decode/escape.h
 * reads them. The first tree is a shortest-path tree and serves nearly all hubs. A hub whose
 * chains would be too long in it, such as that of a wheel, becomes a leaf of a later tree.
 */
#ifndef COMPILE_ESCAPE_TREES_H
#define COMPILE_ESCAPE_TREES_H

#include "compile/plan.h"
#include "tree/tree.h"

/* Is given each escape tree of each component, by rising @id. */
typedef void escape_tree_fn(void *context, const struct tree *tree, u32 id);

/* Fills the plan's escape labels, and sets what @summary says of dead nodes. */
void escape_trees_make(struct plan *plan, struct net_summary *summary, escape_tree_fn *take,
		       void *context);

#endif
