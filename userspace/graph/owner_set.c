// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "graph/owner_set.h"
#include "graph/shares.h"

void owner_set_init(struct owner_set *set, const struct graph *graph, u32 number)
{
	*set = (struct owner_set){ .number = number };
	for (u32 node = 0; node < graph->node_count; node++) {
		const struct share *share = node_share(&graph->nodes[node], number);

		if (!share)
			continue;
		set->prefix = share->prefix;
		*array_push(set->owners, set->count) =
			(struct set_owner){ .node = node, .preference = share->preference };
	}
}

struct set_owner *owner_set_find(const struct owner_set *set, u32 node)
{
	for (u32 i = 0; i < set->count; i++)
		if (set->owners[i].node == node)
			return &set->owners[i];
	return NULL;
}

bool owner_set_offers(const struct owner_set *set, u32 node)
{
	const struct set_owner *owner = set ? owner_set_find(set, node) : NULL;

	return owner && !owner->withdrawn;
}

const struct set_owner *owner_set_best(const struct owner_set *set, const struct search *search)
{
	const struct set_owner *owner, *best = NULL;

	for (owner = set->owners; owner < set->owners + set->count; owner++) {
		u64 distance = search_distance(search, owner->node);

		if (owner->withdrawn || distance == UNBOUNDED)
			continue;
		if (!distance)
			return owner;
		if (!best || owner->preference > best->preference ||
		    (owner->preference == best->preference &&
		     distance < search_distance(search, best->node)))
			best = owner;
	}
	return best;
}
