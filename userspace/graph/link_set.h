/* SPDX-License-Identifier: GPL-2.0-only */
/* A few links, such as those that are dead. */
#ifndef GRAPH_LINK_SET_H
#define GRAPH_LINK_SET_H

#include "core/env.h"

/* All zeroes is an empty set. The links are sorted, and the owner frees them. */
struct link_set {
	u32 *links;
	u32 count;
};

bool link_set_has(const struct link_set *set, u32 link);
void link_set_add(struct link_set *set, u32 link);

#endif
