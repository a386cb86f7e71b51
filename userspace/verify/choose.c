// SPDX-License-Identifier: GPL-2.0-only
#include "verify/choose.h"

#define PAIR_TRIES 32

double binomial(u32 n, u32 k)
{
	double ways = k <= n;

	for (u32 i = 0; i < k && ways; i++)
		ways = ways * (n - i) / (i + 1);
	return ways;
}

/* The combinatorial number system: rank = C(a, size) + C(b, size - 1) + ..., a > b > ... */
void nth_link_set(u32 links, double rank, struct link_set *set)
{
	u32 size = 0;

	while (rank >= binomial(links, size))
		rank -= binomial(links, size++);
	for (; size; size--) {
		while (binomial(--links, size) > rank)
			;
		rank -= binomial(links, size);
		link_set_add(set, links);
	}
}

void kill_node(const struct graph *graph, struct scenario *scenario, u32 node)
{
	scenario->dead_node = node;
	for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++)
		link_set_add(&scenario->dead, graph->arcs[arc].link);
}

void choose_pair(const struct graph *graph, const u32 *component, struct random *random,
		 struct scenario *scenario)
{
	u32 count = graph->node_count;

	do {
		scenario->from = random_below(random, count);
		scenario->to = (scenario->from + 1 + random_below(random, count - 1)) % count;
	} while (component[scenario->from] != component[scenario->to] &&
		 random_below(random, PAIR_TRIES));
}

void choose_owners(const struct graph *graph, struct random *random, struct scenario *scenario)
{
	bool some_withdraw = random_below(random, 2);
	struct owner_set *set = &scenario->owners;

	owner_set_init(set, graph, random_below(random, graph->shared_count));
	scenario->from = random_below(random, graph->node_count);
	for (u32 i = 0; i < set->count; i++)
		set->owners[i].withdrawn = set->owners[i].node == scenario->from ||
					   (some_withdraw && !random_below(random, 3));
}

static const struct hop *any_hop(const struct walk *walk, struct random *random)
{
	return &walk->hops[1 + random_below(random, walk->hop_count - 1)];
}

/* A link at an end of a dead one or, for the first fault, at a node on the way. */
static u32 link_beside(const struct graph *graph, const struct link_set *dead,
		       const struct walk *walk, struct random *random)
{
	u32 link = dead->count ? dead->links[random_below(random, dead->count)] :
				 any_hop(walk, random)->link;
	u32 node = graph->links[link].end[random_below(random, 2)];

	return graph->arcs[graph->first[node] +
			   random_below(random, graph_degree(graph, node))].link;
}

u32 choose_link(const struct graph *graph, const struct scenario *scenario,
		const struct journey *journey, struct random *random)
{
	unsigned int eighth = random_below(random, 8);

	if (eighth == 0)
		return any_hop(&journey->first, random)->link;
	if (eighth == 1) {
		u32 link = link_beside(graph, &scenario->dead, &journey->first, random);

		if (!link_set_has(&scenario->dead, link))
			return link;
	}
	return any_hop(&journey->settled, random)->link;
}

u32 choose_node(const struct graph *graph, const struct scenario *scenario,
		const struct journey *journey, struct random *random)
{
	const struct walk *walk = &journey->settled;
	u32 node = scenario->from;

	/* For a shared prefix it is as often the owner in use. */
	if (scenario->owners.count && walk->hop_count > 1 &&
	    (walk->hop_count == 2 || random_below(random, 2)))
		return walk->hops[walk->hop_count - 1].node;
	if (walk->hop_count > 2)
		node = walk->hops[1 + random_below(random, walk->hop_count - 2)].node;
	while (node == scenario->from || node == scenario->to)
		node = random_below(random, graph->node_count);
	return node;
}
