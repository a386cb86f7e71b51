// SPDX-License-Identifier: GPL-2.0-only
#include "graph/shares.h"
#include "support/sample.h"

void sample_network(struct network *network, bool sketches, struct link_set *dead)
{
	network_generate(network, "wheel", SAMPLE_NODES, 0, 1);
	network->options.k = 2;
	network->options.f = 3;
	network->options.spares = 1;
	network->options.forced_sketches = sketches;
	network_give(network, SAMPLE_TO, "::/0", 1);
	network_give(network, SAMPLE_TO - 1, "::/0", 0);
	graph_number_shares(&network->graph);
	network_compile(network);
	link_set_add(dead, link_between(&network->graph, 0, SAMPLE_TO));
	link_set_add(dead, link_between(&network->graph, 0, SAMPLE_FROM));
	link_set_add(dead, link_between(&network->graph, SAMPLE_TO - 1, SAMPLE_TO));
}
