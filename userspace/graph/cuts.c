// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "graph/cuts.h"

/* A node in the depth-first search. */
struct visit {
	u32 order;	/* from 1; 0 until it is reached */
	u32 low;	/* the least order that its subtree reaches without @link */
	u32 parent;
	u32 link;	/* to the parent */
	u32 port;	/* the next to try */
};

u32 graph_components(const struct graph *graph, u32 *component)
{
	u32 *stack = xcalloc(graph->node_count, sizeof(*stack));
	u32 count = 0, height = 0;

	for (u32 node = 0; node < graph->node_count; node++)
		component[node] = NO_NODE;
	for (u32 root = 0; root < graph->node_count; root++) {
		if (component[root] != NO_NODE)
			continue;
		component[root] = count++;
		stack[height++] = root;
		while (height) {
			u32 node = stack[--height];

			for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
				u32 to = graph->arcs[arc].to;

				if (component[to] == NO_NODE) {
					component[to] = component[root];
					stack[height++] = to;
				}
			}
		}
	}
	free(stack);
	return count;
}

/* Tarjan's search. It follows parent pointers, because a large ring would overflow the stack. */
static void search(const struct graph *graph, struct visit *visits, u32 node)
{
	u32 order = 1;

	visits[node] = (struct visit){ .order = 1, .low = 1, .parent = NO_NODE, .link = NO_LINK };
	while (node != NO_NODE) {
		struct visit *here = &visits[node];
		struct arc arc;

		if (here->port == graph_degree(graph, node)) {
			node = here->parent;
			if (node != NO_NODE)
				visits[node].low = min_t(u32, visits[node].low, here->low);
			continue;
		}
		arc = graph->arcs[graph->first[node] + here->port++];
		if (!visits[arc.to].order) {
			order++;
			visits[arc.to] = (struct visit){
				.order = order, .low = order, .parent = node, .link = arc.link
			};
			node = arc.to;
		} else if (arc.link != here->link) {
			here->low = min_t(u32, here->low, visits[arc.to].order);
		}
	}
}

u32 graph_bridges(const struct graph *graph, bool *is_bridge)
{
	struct visit *visits = xcalloc(graph->node_count, sizeof(*visits));
	u32 count = 0;

	for (u32 link = 0; link < graph->link_count; link++)
		is_bridge[link] = false;
	for (u32 node = 0; node < graph->node_count; node++) {
		if (!visits[node].order) {
			search(graph, visits, node);
		} else if (visits[node].low == visits[node].order) {
			is_bridge[visits[node].link] = true;
			count++;
		}
	}
	free(visits);
	return count;
}

void graph_cut_nodes(const struct graph *graph, bool *is_cut)
{
	struct visit *visits = xcalloc(graph->node_count, sizeof(*visits));

	for (u32 node = 0; node < graph->node_count; node++)
		is_cut[node] = false;
	for (u32 node = 0; node < graph->node_count; node++) {
		const struct visit *visit = &visits[node];

		/* Node 2 of a search is the root's first child, and a root needs a second. */
		if (!visit->order)
			search(graph, visits, node);
		else if (visit->order > 2 && visit->low >= visits[visit->parent].order)
			is_cut[visit->parent] = true;
	}
	free(visits);
}

/* The link above @node begins a block, or is in that of the link above its parent. */
static u32 block_above(const struct visit *visits, u32 *block, u32 node)
{
	const struct visit *top = &visits[node], *at;
	u32 found;

	while (block[top->link] == NO_LINK && top->low < visits[top->parent].order)
		top = &visits[top->parent];
	found = block[top->link] == NO_LINK ? top->link : block[top->link];
	for (at = &visits[node]; at != top; at = &visits[at->parent])
		block[at->link] = found;
	return found;
}

void graph_blocks(const struct graph *graph, u32 *block)
{
	struct visit *visits = xcalloc(graph->node_count, sizeof(*visits));

	for (u32 node = 0; node < graph->node_count; node++)
		if (!visits[node].order)
			search(graph, visits, node);
	for (u32 link = 0; link < graph->link_count; link++)
		block[link] = NO_LINK;
	/* A link is the one above its deeper end, or closes a cycle with that one. */
	for (u32 link = 0; link < graph->link_count; link++) {
		const u32 *end = graph->links[link].end;

		block[link] = block_above(visits, block,
					  end[visits[end[1]].order > visits[end[0]].order]);
	}
	free(visits);
}
