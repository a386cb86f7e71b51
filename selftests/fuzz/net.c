// SPDX-License-Identifier: GPL-2.0-only
/* A NET file with its checksums put right, and then used as commands use one. */
#include <xxhash.h>

#include "base/error.h"
#include "base/memory.h"
#include "netfile/format.h"
#include "sim/sim.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

static void store_checksum(u8 *at, const u8 *data, size_t len)
{
	__le64 checksum = __cpu_to_le64(XXH3_64bits(data, len));

	memcpy(at, &checksum, sizeof(checksum));
}

static void seal(u8 *file, size_t len)
{
	struct net_trailer trailer;
	u64 covered;

	if (len < sizeof(trailer))
		return;
	memcpy(&trailer, file + len - sizeof(trailer), sizeof(trailer));
	covered = __le64_to_cpu(trailer.covered);
	if (covered > len || covered + DIV_ROUND_UP(covered, NET_BLOCK) * 8 + sizeof(trailer) > len)
		return;
	for (u64 at = 0; at < covered; at += NET_BLOCK)
		store_checksum(file + covered + at / NET_BLOCK * 8, file + at,
			       min_t(u64, NET_BLOCK, covered - at));
	store_checksum(file + len - 8, file + covered, len - covered - 8);
}

static void use(struct net *net)
{
	u32 last = net_summary(net)->params.nodes - 1, node;
	struct sim *sim = sim_new(net);
	struct link_set dead = {};
	struct owner_set owners = {};
	struct journey journey;
	struct graph graph;

	if (!net_graph(net, &graph)) {
		net_find_node(net, "nobody", &node);
		net_find_links(net, graph.nodes[0].name, graph.nodes[last].name, &dead);
		owner_set_init(&owners, &graph, 0);
		graph_free(&graph);
	}
	for (int known = 0; known < 2; known++) {
		sim_run(sim, 0, last, &dead, known, &journey);
		journey_free(&journey);
	}
	if (owners.count) {
		sim_set_owners(sim, &owners);
		sim_run(sim, 0, NO_NODE, &dead, false, &journey);
		journey_free(&journey);
	}
	free(owners.owners);
	free(dead.links);
	sim_free(sim);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	u8 *file = xmemdup(data, len);
	struct net *net;

	seal(file, len);
	if (!net_open_bytes("input", (struct ftr_bytes){ file, len }, &net))
		use(net);
	net_close(net);
	free(file);
	return 0;
}
