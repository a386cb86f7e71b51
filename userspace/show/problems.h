/* SPDX-License-Identifier: GPL-2.0-only */
/* All that is wrong with a node, for `health` and for the metrics. */
#ifndef SHOW_PROBLEMS_H
#define SHOW_PROBLEMS_H

#include "node/state.h"

/* Returns a JSON array with a sentence for each problem. A drain is not one. */
json_t *node_problems(struct kernel *kernel, const struct node_state *state);

#endif
