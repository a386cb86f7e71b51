// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "graph/build.h"
#include "graph/generate.h"
#include "support/compiled.h"
#include "graph/prefix.h"
#include "support/networks.h"

static void must(int status)
{
	if (status) {
		fprintf(stderr, "# %s\n", error_message());
		abort();
	}
}

static void finish(struct network *network)
{
	must(graph_finish(&network->graph, NULL));
	network->options = compile_defaults(network->graph.node_count, 0);
	network->options.threads = 1;
}

void network_generate(struct network *network, const char *kind, u32 first, u32 second,
		      u64 max_weight)
{
	struct recipe recipe = { kind, { first, second }, second ? 2 : 1, 1, max_weight };
	struct graph made;

	*network = (struct network){};
	must(graph_generate(&recipe, &made));
	for (u32 node = 0; node < made.node_count; node++)
		graph_add_node(&network->graph, made.nodes[node].name);
	for (u32 i = 0; i < made.link_count; i++)
		graph_add_link(&network->graph, made.links[i].end[0], made.links[i].end[1],
			       made.links[i].weight);
	graph_free(&made);
	finish(network);
}

void network_random(struct network *network, struct random *random)
{
	static const u64 heaviest[] = { 1, 1, 3, 100, FTR_MAX_WEIGHT };
	u64 most = heaviest[random_below(random, ARRAY_SIZE(heaviest))];
	u32 nodes = 2 + random_below(random, 60), hubs = random_below(random, 4);
	u32 links = nodes + random_below(random, random_below(random, 4) ? nodes : 8ULL * nodes);
	struct graph *graph = &network->graph;

	*network = (struct network){};
	while (graph->node_count < nodes)
		graph_add_node(graph, NULL);
	while (graph->link_count < links) {
		u32 u = random_below(random, nodes), v = random_below(random, nodes);
		/* Spread over the scales, not bunched in the top one. */
		u64 shift = random_below(random, most > 100 ? 38 : 1);
		u64 weight = (1 + random_below(random, most)) >> shift;

		if (hubs && random_below(random, 2))
			u %= hubs;
		if (u != v)
			graph_add_link(graph, u, v, weight ?: 1);
	}
	finish(network);
}

void network_give(struct network *network, u32 node, const char *prefix, u16 preference)
{
	struct node *owner = &network->graph.nodes[node];
	struct share *share = array_push(owner->shares, owner->share_count);

	if (prefix_parse(prefix, &share->prefix))
		abort();
	share->preference = preference;
}

void network_compile(struct network *network)
{
	struct compiled compiled = {};

	warnings_mute(true);
	must(compile_in_memory(&compiled, &network->graph, &network->options));
	warnings_mute(false);
	network->bytes = compiled.bytes;
	network->net = compiled.net;
	network->len = net_bytes(compiled.net).len;
	network->sim = sim_new(network->net);
}

void network_free(struct network *network)
{
	sim_free(network->sim);
	net_close(network->net);
	free(network->bytes);
	graph_free(&network->graph);
}

u64 *plain_distances(const struct graph *graph, u32 from, const struct link_set *dead,
		     u64 heaviest, const bool *inside)
{
	u64 *distance = memset(xcalloc(graph->node_count, sizeof(u64)), 0xff,
			       graph->node_count * sizeof(u64));
	bool changed = true;

	for (distance[from] = 0; changed;) {
		changed = false;
		for (u32 end = 0; end < 2 * graph->link_count; end++) {
			const struct link *link = &graph->links[end / 2];
			u32 u = link->end[end % 2], v = link->end[!(end % 2)];

			if (distance[u] == NO_PATH || distance[u] + link->weight >= distance[v] ||
			    link->weight > heaviest || (inside && !inside[v]) ||
			    (dead && link_set_has(dead, end / 2)))
				continue;
			distance[v] = distance[u] + link->weight;
			changed = true;
		}
	}
	return distance;
}

u64 plain_distance(const struct graph *graph, u32 from, u32 to, const struct link_set *dead)
{
	u64 *distances = plain_distances(graph, from, dead, NO_PATH, NULL);
	u64 distance = distances[to];

	free(distances);
	return distance;
}

u32 link_between(const struct graph *graph, u32 u, u32 v)
{
	for (u32 arc = graph->first[u]; arc < graph->first[u + 1]; arc++)
		if (graph->arcs[arc].to == v)
			return graph->arcs[arc].link;
	abort();
}
