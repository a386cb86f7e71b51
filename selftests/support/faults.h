/* SPDX-License-Identifier: GPL-2.0-only */
/* The plain search that answers are held against, and faults that get in its way. */
#ifndef SUPPORT_FAULTS_H
#define SUPPORT_FAULTS_H

#include "base/random.h"
#include "graph/search.h"

/* UNBOUNDED if the links in @dead part the two. */
u64 distance_without(struct search *search, u32 from, u32 to, const struct link_set *dead);

/* Any link of the shortest path that @search has found to @to, which is not its start. */
u32 link_on_path(const struct search *search, u32 to, struct random *random);

#endif
