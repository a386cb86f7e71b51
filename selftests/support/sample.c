// SPDX-License-Identifier: GPL-2.0-only
#include "support/sample.h"

void sample_network(struct network *network, bool sketches, struct link_set *dead)
{
	network_generate(network, "wheel", SAMPLE_NODES, 0, 1);
	network->options.k = 2;
	network->options.f = 3;
	network->options.spares = 1;
	network->options.forced_sketches = sketches;
	network_compile(network);
	link_set_add(dead, link_between(&network->graph, 0, SAMPLE_TO));
	link_set_add(dead, link_between(&network->graph, 0, SAMPLE_FROM));
	link_set_add(dead, link_between(&network->graph, SAMPLE_TO - 1, SAMPLE_TO));
}
