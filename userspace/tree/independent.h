/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Two independent spanning trees: the two paths from any node to the root share only the nodes and
 * links that every path between them uses (RFC 7811 calls them maximally redundant).
 */
#ifndef TREE_INDEPENDENT_H
#define TREE_INDEPENDENT_H

#include "graph/search.h"

/*
 * Leaves the trees of @root's component in @trees, which are initialised searches. @block is the
 * result of graph_blocks(). The cost is a few searches, and a local one for each ear.
 */
void independent_trees(struct search trees[2], const u32 *block, u32 root);

#endif
