/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping this node's own traffic off links that are alive. */
#ifndef NODE_AVOID_H
#define NODE_AVOID_H

#include "netfile/net.h"
#include "node/state.h"

/*
 * Avoids all of @links or none, or with @clear uses them again. @net is one of
 * the loaded generations. Asking for what is so already is no error.
 */
int kernel_avoid(struct kernel *kernel, struct net *net, const struct link_set *links, bool clear);

/* Has the loaded generation @net avoid the links that @from does, matched by their ends' names. */
int avoid_carry_over(struct kernel *kernel, const struct generation_state *from, struct net *net);

/* Warns of each link that @from avoids and @to does not. */
void avoid_compare(const struct generation_state *from, const struct generation_state *to);

#endif
