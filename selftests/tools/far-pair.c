// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: far-pair NET
 *
 * Prints two nodes that are many hops apart, their path, and up to two cuts that
 * leave them connected. Each cut lies on the path that traffic takes by then,
 * or failing that on the first path.
 */
#include <stdio.h>

#include "base/error.h"
#include "base/json.h"
#include "base/memory.h"
#include "graph/search.h"
#include "sim/sim.h"

#define CUTS 2
#define BEST_MERIT (2 * CUTS)

struct choice {
	u32 from;
	u32 to;
	u32 hops;
	u32 merit;		/* 2 for each cut under the traffic, 1 for another */
	u32 cuts[CUTS][2];	/* the end nearer the source comes first */
	u32 cut_count;
};

struct chooser {
	struct graph graph;
	struct sim *sim;
	struct search probe;
};

static void add_cut(const struct graph *graph, const u32 *ends, struct link_set *dead)
{
	for (u32 arc = graph->first[ends[0]]; arc < graph->first[ends[0] + 1]; arc++)
		if (graph->arcs[arc].to == ends[1])
			link_set_add(dead, graph->arcs[arc].link);
}

static struct link_set dead_links(const struct graph *graph, const struct choice *choice)
{
	struct link_set dead = {};

	for (u32 i = 0; i < choice->cut_count; i++)
		add_cut(graph, choice->cuts[i], &dead);
	return dead;
}

static bool survives(struct chooser *chooser, const struct choice *choice)
{
	struct link_set dead = dead_links(&chooser->graph, choice);

	search_without(&chooser->probe, choice->from, &dead);
	free(dead.links);
	return search_has(&chooser->probe, choice->to);
}

/* From the middle on, so that packets have a way to come back. */
static bool cut_walk(struct chooser *chooser, struct choice *choice, const struct walk *walk)
{
	u32 hops = walk->hop_count - 1, *cut = choice->cuts[choice->cut_count++];

	for (u32 i = 0; i < hops; i++) {
		cut[0] = walk->hops[(i + hops / 2) % hops].node;
		cut[1] = walk->hops[(i + hops / 2) % hops + 1].node;
		if ((cut == *choice->cuts || memcmp(cut, *choice->cuts, sizeof(*choice->cuts))) &&
		    survives(chooser, choice))
			return true;
	}
	choice->cut_count--;
	return false;
}

static int travel(struct chooser *chooser, const struct choice *choice, struct journey *journey)
{
	struct link_set dead = dead_links(&chooser->graph, choice);
	int status = sim_run(chooser->sim, choice->from, choice->to, &dead, false, journey);

	free(dead.links);
	return status;
}

static int consider(struct chooser *chooser, struct choice choice, struct choice *best)
{
	struct journey clear = {}, detour = {};
	int status = travel(chooser, &choice, &clear);

	choice.hops = clear.settled.hop_count - 1;
	if (!status && (best->merit < BEST_MERIT || choice.hops > best->hops) &&
	    cut_walk(chooser, &choice, &clear.settled)) {
		choice.merit = 2;
		status = travel(chooser, &choice, &detour);
		if (!status && cut_walk(chooser, &choice, &detour.settled))
			choice.merit += 2;
		else if (!status)
			choice.merit += cut_walk(chooser, &choice, &clear.settled);
	}
	if (choice.merit > best->merit || (choice.merit == best->merit && choice.hops > best->hops))
		*best = choice;
	journey_free(&clear);
	journey_free(&detour);
	return status;
}

/* From each node: the farthest, and then ever nearer ones. */
static int choose(struct chooser *chooser, struct choice *best)
{
	struct search search;
	int status = 0;

	search_init(&search, &chooser->graph);
	for (u32 from = 0; !status && from < chooser->graph.node_count; from++) {
		search_run(&search, &from, 1, NO_LIMITS);
		for (u32 i = search.count - 1; !status && i; i = i * 3 / 4) {
			struct choice pair = { .from = from, .to = search.visits[i].node };

			status = consider(chooser, pair, best);
		}
	}
	search_free(&search);
	return status ?: best->hops ? 0 : fail(STATUS_INPUT, "no two nodes are connected");
}

static int print_choice(struct chooser *chooser, const struct choice *choice)
{
	const struct node *nodes = chooser->graph.nodes;
	json_t *path = json_array(), *cuts = json_array();
	struct journey journey = {};
	struct choice uncut = { .from = choice->from, .to = choice->to };
	int status = travel(chooser, &uncut, &journey);

	for (u32 i = 0; !status && i < journey.settled.hop_count; i++)
		json_array_append_new(path, json_string(nodes[journey.settled.hops[i].node].name));
	for (u32 i = 0; i < choice->cut_count; i++)
		json_array_append_new(cuts, json_pack("[ss]", nodes[choice->cuts[i][0]].name,
						      nodes[choice->cuts[i][1]].name));
	json_print_line(json_pack("{ss,ss,so,so}", "from", nodes[choice->from].name,
				  "to", nodes[choice->to].name, "path", path, "cuts", cuts));
	journey_free(&journey);
	return status;
}

int main(int argc, char **argv)
{
	struct chooser chooser = {};
	struct choice best = {};
	struct net *net;
	int status = argc == 2 ? net_open(argv[1], &net) :
				 fail(STATUS_INPUT, "usage: far-pair NET");

	if (!status) {
		chooser.sim = sim_new(net);
		status = net_graph(net, &chooser.graph);
		if (!status) {
			search_init(&chooser.probe, &chooser.graph);
			status = choose(&chooser, &best) ?: print_choice(&chooser, &best);
			search_free(&chooser.probe);
		}
		graph_free(&chooser.graph);
		sim_free(chooser.sim);
		net_close(net);
	}
	if (status)
		fprintf(stderr, "far-pair: %s\n", error_message());
	return status;
}
