// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "graph/link_set.h"

/* The index of the first link that is not below @link. */
static u32 position(const struct link_set *set, u32 link)
{
	u32 low = 0, high = set->count;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (set->links[middle] < link)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

bool link_set_has(const struct link_set *set, u32 link)
{
	u32 at = position(set, link);

	return at < set->count && set->links[at] == link;
}

void link_set_add(struct link_set *set, u32 link)
{
	u32 at = position(set, link);

	if (at < set->count && set->links[at] == link)
		return;
	set->links = array_grow(set->links, set->count, sizeof(link));
	memmove(set->links + at + 1, set->links + at, (set->count++ - at) * sizeof(link));
	set->links[at] = link;
}
