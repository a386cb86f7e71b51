// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "core/hash.h"
#include "core/heap.h"
#include "graph/search.h"

/* What only Dijkstra's search needs. */
struct search_scratch {
	struct ftr_heap heap;
	struct visit *offers;	/* in the order that nodes were first seen */
	u32 offer_count;
	u32 *offer_of;		/* by node; valid if that offer names the node */
};

void search_init(struct search *search, const struct graph *graph)
{
	u32 nodes = graph->node_count;

	*search = (struct search){
		.graph = graph,
		.visits = xcalloc(nodes, sizeof(struct visit)),
		.index_of = xcalloc(nodes, sizeof(u32)),
		.uniform = graph->link_count ? graph->links[0].weight : 1,
	};
	for (u32 link = 0; link < graph->link_count && search->uniform; link++)
		if (graph->links[link].weight != search->uniform)
			search->uniform = 0;
	if (search->uniform)
		return;
	search->scratch = xcalloc(1, sizeof(*search->scratch));
	search->scratch->offers = xcalloc(nodes, sizeof(struct visit));
	search->scratch->offer_of = xcalloc(nodes, sizeof(u32));
	search->scratch->heap.entries = xcalloc((size_t)nodes + graph->link_count,
						sizeof(struct ftr_heap_entry));
}

void search_free(struct search *search)
{
	if (search->scratch) {
		free(search->scratch->offers);
		free(search->scratch->offer_of);
		free(search->scratch->heap.entries);
	}
	free(search->scratch);
	free(search->visits);
	free(search->index_of);
}

static inline bool may_enter(const struct graph *graph, const struct search_limits *limits,
			     const struct visit *offer)
{
	const struct arc *arc = &graph->arcs[offer->arc];

	return (!limits->below || offer->distance < limits->below[arc->to]) &&
	       (!limits->closed || !limits->closed[offer->arc]) &&
	       (!limits->marks || limits->marks[arc->to] == limits->mark) &&
	       (!limits->dead || !link_set_has(limits->dead, arc->link));
}

static inline bool wins_tie(const struct search_limits *limits, const struct visit *offer,
			    const struct visit *old)
{
	return limits->shuffle && offer->distance == old->distance &&
	       ftr_mix(limits->shuffle + offer->arc) < ftr_mix(limits->shuffle + old->arc);
}

static inline void settle(struct search *search, const struct visit *visit)
{
	search->index_of[visit->node] = search->count;
	search->visits[search->count++] = *visit;
}

static void breadth_first(struct search *search, const struct search_limits *limits)
{
	const struct graph *graph = search->graph;

	for (u32 at = 0; at < search->count && search->uniform <= limits->heaviest; at++) {
		u64 distance = search->visits[at].distance + search->uniform;
		u32 node = search->visits[at].node, end = graph->first[node + 1];

		if (distance > limits->radius)
			break;
		for (u32 arc = graph->first[node]; arc < end; arc++) {
			struct visit offer = { distance, graph->arcs[arc].to, at, arc };

			if (!may_enter(graph, limits, &offer))
				continue;
			if (!search_has(search, offer.node))
				settle(search, &offer);
			else if (wins_tie(limits, &offer,
					  &search->visits[search->index_of[offer.node]]))
				search->visits[search->index_of[offer.node]] = offer;
		}
	}
}

static void make_offers(struct search *search, const struct search_limits *limits, u32 at)
{
	struct search_scratch *scratch = search->scratch;
	const struct visit *from = &search->visits[at];
	const struct graph *graph = search->graph;

	for (u32 arc = graph->first[from->node]; arc < graph->first[from->node + 1]; arc++) {
		u64 weight = graph->links[graph->arcs[arc].link].weight;
		struct visit offer = { from->distance + weight, graph->arcs[arc].to, at, arc };
		u32 index = scratch->offer_of[offer.node];

		if (weight > limits->heaviest || offer.distance > limits->radius ||
		    search_has(search, offer.node) || !may_enter(graph, limits, &offer))
			continue;
		if (index >= scratch->offer_count || scratch->offers[index].node != offer.node) {
			index = scratch->offer_count++;
			scratch->offer_of[offer.node] = index;
		} else if (offer.distance >= scratch->offers[index].distance) {
			if (wins_tie(limits, &offer, &scratch->offers[index]))
				scratch->offers[index] = offer;
			continue;
		}
		scratch->offers[index] = offer;
		ftr_heap_push(&scratch->heap, offer.distance, index);
	}
}

static void dijkstra(struct search *search, const struct search_limits *limits)
{
	struct search_scratch *scratch = search->scratch;

	scratch->offer_count = 0;
	for (u32 at = 0; at < search->count; at++)
		make_offers(search, limits, at);
	while (scratch->heap.count) {
		const struct visit *offer = &scratch->offers[ftr_heap_pop(&scratch->heap).item];

		if (search_has(search, offer->node))
			continue;
		settle(search, offer);
		make_offers(search, limits, search->count - 1);
	}
}

void search_run(struct search *search, const u32 *starts, u32 start_count,
		struct search_limits limits)
{
	search->count = 0;
	for (u32 i = 0; i < start_count; i++)
		if (!search_has(search, starts[i]))
			settle(search,
			       &(struct visit){ .node = starts[i], .parent = search->count });
	if (search->uniform)
		breadth_first(search, &limits);
	else
		dijkstra(search, &limits);
}

void search_without(struct search *search, u32 from, const struct link_set *dead)
{
	struct search_limits limits = NO_LIMITS;

	limits.dead = dead;
	search_run(search, &from, 1, limits);
}
