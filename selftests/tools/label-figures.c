// SPDX-License-Identifier: GPL-2.0-only
/*
 * This measures the labels of a NET file for bench/theorems.sh.
 *
 *	label-figures NET SCHEME	prints the mean and largest size of node and link labels
 *	label-figures NET estimates	prints the mean and worst ratio of estimated to true
 *					distance, for each number of faults up to f
 */
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "base/memory.h"
#include "labels/labels.h"
#include "support/faults.h"

#define PAIRS 1000

struct figure {
	double count;
	double sum;
	double max;
};

static void figure_add(struct figure *figure, double value)
{
	figure->count++;
	figure->sum += value;
	figure->max = fmax(figure->max, value);
}

static int print_sizes(struct labeller *labeller, const struct graph *graph)
{
	struct figure nodes = {}, links = {};
	struct buffer label = {};
	int status = 0;

	for (u32 node = 0; node < graph->node_count && !status; node++) {
		status = label_node(labeller, node, &label);
		figure_add(&nodes, label.len);
	}
	for (u32 link = 0; link < graph->link_count && !status; link++) {
		status = label_links(labeller, &(struct link_set){ &link, 1 }, &label);
		figure_add(&links, label.len);
	}
	printf("%.0f %.0f %.0f %.0f\n", nodes.sum / nodes.count, nodes.max, links.sum / links.count,
	       links.max);
	buffer_free(&label);
	return status;
}

/* Measures one random pair. Each new fault is on the shortest path that remains. */
static int estimate_pair(struct labeller *labeller, struct search *search, u32 f,
			 struct random *random, struct figure *figures)
{
	u32 nodes = search->graph->node_count, from = random_below(random, nodes);
	u32 to = (from + 1 + random_below(random, nodes - 1)) % nodes;
	struct buffer made[2 + FTR_MAX_F] = {};
	struct ftr_bytes labels[ARRAY_SIZE(made)];
	struct link_set dead = {};
	int status = label_node(labeller, from, &made[0]) ?: label_node(labeller, to, &made[1]);
	u64 shortest;

	while (!status && (shortest = distance_without(search, from, to, &dead)) != UNBOUNDED) {
		u32 link = link_on_path(search, to, random);
		struct label_result result;

		for (u32 i = 0; i < 2 + dead.count; i++)
			labels[i] = (struct ftr_bytes){ made[i].data, made[i].len };
		status = labels_decode(labels, 2 + dead.count, &result);
		free(result.crossings);
		figure_add(&figures[dead.count],
			   result.distance / graph_length(search->graph->exponent, shortest));
		if (status || dead.count == f)
			break;
		link_set_add(&dead, link);
		status = label_links(labeller, &(struct link_set){ &link, 1 },
				     &made[1 + dead.count]);
	}
	for (u32 i = 0; i < 2 + dead.count; i++)
		buffer_free(&made[i]);
	free(dead.links);
	return status;
}

static int print_estimates(struct labeller *labeller, const struct graph *graph, u32 f)
{
	struct figure figures[FTR_MAX_F + 1] = {};
	struct random random = { 1 };
	struct search search;
	int status = 0;

	search_init(&search, graph);
	for (int pair = 0; pair < PAIRS && !status; pair++)
		status = estimate_pair(labeller, &search, f, &random, figures);
	search_free(&search);
	for (u32 faults = 0; faults <= f && figures[faults].count; faults++)
		printf("%u %.2f %.2f\n", faults, figures[faults].sum / figures[faults].count,
		       figures[faults].max);
	return status;
}

static int measure(struct net *net, const char *what)
{
	bool estimates = !strcmp(what, "estimates");
	enum scheme scheme = estimates ? SCHEME_DISTANCE : 0;
	struct labeller *labeller = NULL;
	struct graph graph = {};
	int status;

	while (!estimates && strcmp(scheme_names[scheme], what) != 0)
		if (!scheme_names[++scheme])
			return fail(STATUS_INPUT, "there is no scheme '%s'", what);
	status = net_graph(net, &graph) ?: labeller_new(net, scheme, &labeller);
	if (!status)
		status = estimates ? print_estimates(labeller, &graph, net_summary(net)->f) :
				     print_sizes(labeller, &graph);
	labeller_free(labeller);
	graph_free(&graph);
	return status;
}

int main(int argc, char **argv)
{
	struct net *net;
	int status = argc == 3 ? net_open(argv[1], &net) :
				 fail(STATUS_INPUT, "usage: label-figures NET SCHEME|estimates");

	if (!status) {
		status = measure(net, argv[2]);
		net_close(net);
	}
	if (status)
		fprintf(stderr, "label-figures: %s\n", error_message());
	return status;
}
