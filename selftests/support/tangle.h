/* SPDX-License-Identifier: GPL-2.0-only */
/* Small untidy graphs: with parallel links, bridges, lone nodes and several components. */
#ifndef SUPPORT_TANGLE_H
#define SUPPORT_TANGLE_H

#include "base/random.h"
#include "graph/graph.h"

/* Links join random pairs among two or more @nodes, with weights of very different sizes. */
void make_tangle(struct graph *graph, u32 nodes, u32 links, struct random *random);

#endif
