// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/graph.h"

int graph_index(struct graph *graph)
{
	u32 *degree = xcalloc(graph->node_count, sizeof(*degree));

	for (u32 link = 0; link < graph->link_count; link++) {
		degree[graph->links[link].end[0]]++;
		degree[graph->links[link].end[1]]++;
	}
	graph->first = xcalloc(graph->node_count + 1, sizeof(*graph->first));
	for (u32 node = 0; node < graph->node_count; node++) {
		if (degree[node] > FTR_MAX_DEGREE) {
			error_set("node '%s' has %u links; the limit is %u",
				  graph->nodes[node].name, degree[node], FTR_MAX_DEGREE);
			free(degree);
			return STATUS_INPUT;
		}
		graph->first[node + 1] = graph->first[node] + degree[node];
		degree[node] = 0;
	}
	graph->arcs = xcalloc(graph->link_count, 2 * sizeof(*graph->arcs));
	graph->ports = xcalloc(graph->link_count, sizeof(*graph->ports));
	for (u32 link = 0; link < graph->link_count; link++) {
		const u32 *end = graph->links[link].end;

		for (int side = 0; side < 2; side++) {
			u32 port = degree[end[side]]++;

			graph->ports[link][side] = port;
			graph->arcs[graph->first[end[side]] + port] =
				(struct arc){ .to = end[!side], .link = link };
		}
	}
	free(degree);
	return 0;
}

void node_free(struct node *node)
{
	free(node->name);
	free(node->prefixes);
	free(node->shares);
	free(node->underlay);
}

void link_free(struct link *link)
{
	free(link->interface[0]);
	free(link->interface[1]);
}

void graph_free(struct graph *graph)
{
	for (u32 node = 0; node < graph->node_count; node++)
		node_free(&graph->nodes[node]);
	for (u32 link = 0; link < graph->link_count; link++)
		link_free(&graph->links[link]);
	free(graph->nodes);
	free(graph->links);
	free(graph->first);
	free(graph->arcs);
	free(graph->ports);
	*graph = (struct graph){};
}

double graph_length(int exponent, u64 weight)
{
	/* Small powers of ten are exact and their inverses are not, so divide. */
	if (exponent < 0)
		return (double)weight / pow(10, -exponent);
	return (double)weight * pow(10, exponent);
}
