// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: largest-table NET
 *
 * Prints three names, a line each: the node with the largest table, between two
 * of its neighbours whose traffic goes through it. They are among its last
 * neighbours, to which a step is light and so the dearest.
 */
#include <stdio.h>

#include "base/error.h"
#include "sim/sim.h"

static int find_largest(struct net *net, u32 *node)
{
	const struct net_summary *summary = net_summary(net);
	struct buffer bytes = {};
	int status = 0;

	for (*node = 0; !status && *node < summary->params.nodes; ++*node) {
		bytes.len = 0;
		status = net_table_bytes(net, *node, &bytes);
		if (bytes.len == summary->table_bytes.max)
			break;
	}
	buffer_free(&bytes);
	return status;
}

static int print_if_through(struct sim *sim, const struct graph *graph, const u32 path[3],
			    bool *printed)
{
	struct link_set none = {};
	struct journey journey;
	int status = sim_run(sim, path[0], path[2], &none, false, &journey);

	*printed = !status && journey.first.hop_count == 3 && journey.first.hops[1].node == path[1];
	for (int i = 0; *printed && i < 3; i++)
		puts(graph->nodes[path[i]].name);
	journey_free(&journey);
	return status;
}

static int print_path(struct net *net, const struct graph *graph, u32 hub)
{
	struct sim *sim = sim_new(net);
	bool printed = false;
	int status = 0;

	for (u32 end = graph->first[hub + 1]; !status && !printed && end > graph->first[hub] + 1;
	     end--)
		status = print_if_through(sim, graph, (u32[]){ graph->arcs[end - 1].to, hub,
					  graph->arcs[end - 2].to }, &printed);
	sim_free(sim);
	return status ?: printed ? 0 : fail(STATUS_NO, "no neighbours' traffic crosses that node");
}

int main(int argc, char **argv)
{
	struct graph graph = {};
	struct net *net = NULL;
	int status;
	u32 hub;

	status = argc == 2 ? net_open(argv[1], &net) :
			     fail(STATUS_INPUT, "usage: largest-table NET");
	status = status ?: find_largest(net, &hub) ?: net_graph(net, &graph) ?:
		 print_path(net, &graph, hub);
	if (status)
		fprintf(stderr, "largest-table: %s\n", error_message());
	graph_free(&graph);
	if (net)
		net_close(net);
	return status;
}
