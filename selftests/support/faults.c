// SPDX-License-Identifier: GPL-2.0-only
#include "support/faults.h"

u64 distance_without(struct search *search, u32 from, u32 to, const struct link_set *dead)
{
	search_without(search, from, dead);
	return search_distance(search, to);
}

u32 link_on_path(const struct search *search, u32 to, struct random *random)
{
	u32 link = NO_LINK, seen = 0;

	for (u32 at = search->index_of[to]; at; at = search->visits[at].parent)
		if (!random_below(random, ++seen))
			link = search->graph->arcs[search->visits[at].arc].link;
	return link;
}
