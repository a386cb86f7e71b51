// SPDX-License-Identifier: GPL-2.0-only
/*
 * A source whose owners withdraw, die and return, and whose tagged packets are damaged on the way.
 * Input: steps of two bytes, an action and its argument.
 */
#include <stdlib.h>

#include "core/tag.h"
#include "graph/shares.h"
#include "support/networks.h"

#define NODES		7
#define MOST_STEPS	64

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

enum action { SEND, WAIT, WITHDRAW, CUT, HEAL, DAMAGE, ACTIONS };

/* The bits of @damage are the hops to wait, the byte of the tag, and the bit to flip in it. */
static bool tamper(void *context, u32 node, struct ftr_header *header, unsigned int len)
{
	u8 *tag = (u8 *)ftr_find_tag(header);
	int *damage = context;

	if (!tag || *damage < 0)
		return true;
	if (*damage < 64)
		tag[*damage / 8] ^= 1 << *damage % 8;
	*damage -= 64;
	return true;
}

static void make_network(struct network *network)
{
	network_generate(network, "wheel", NODES, 0, 3);
	for (u32 node = 2; node < NODES - 1; node++)
		network_give(network, node, "::/0", node == 3);
	graph_number_shares(&network->graph);
	network_compile(network);
}

/* Returns the node that took the packet, or NO_NODE. */
static u32 send_one(struct sim *sim, u32 flow)
{
	struct walk walk;
	u32 end;

	sim_set_flow(sim, flow);
	if (sim_send(sim, &walk))
		abort();
	end = walk.outcome == OUTCOME_DELIVERED ? walk.hops[walk.hop_count - 1].node : NO_NODE;
	walk_free(&walk);
	return end;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	static struct network network;
	static struct link_set dead;
	static struct owner_set set;
	int damage = -1;

	if (!network.net) {
		make_network(&network);
		owner_set_init(&set, &network.graph, 0);
		sim_set_owners(network.sim, &set);
	}
	sim_tap(network.sim, tamper, &damage);
	if (sim_start(network.sim, NODES - 1, NO_NODE, &dead, false))
		abort();
	for (size_t i = 0; i + 1 < len && i / 2 < MOST_STEPS; i += 2) {
		enum action action = data[i] % ACTIONS;
		u8 argument = data[i + 1];

		if (action == SEND)
			send_one(network.sim, argument);
		else if (action == WAIT)
			sim_wait(network.sim, 4 * argument);
		else if (action == WITHDRAW)
			set.owners[argument % set.count].withdrawn ^= true;
		else if (action == CUT)
			link_set_add(&dead, argument % network.graph.link_count);
		else if (action == HEAL)
			dead.count = 0;
		else
			damage = argument;
	}

	/* Whatever it was told, it comes to rest, and then uses the preferred owner. */
	sim_tap(network.sim, NULL, NULL);
	dead.count = 0;
	for (u32 i = 0; i < set.count; i++)
		set.owners[i].withdrawn = false;
	if (sim_wait(network.sim, 30000) || ftr_source_busy(sim_source(network.sim)) ||
	    send_one(network.sim, 1) != 3)
		abort();
	return 0;
}
