// SPDX-License-Identifier: GPL-2.0-only
#include "node/generation.h"

unsigned int ftr_net_id __read_mostly;

struct ftr_bytes ftr_node_name(const struct ftr_generation *gen, u32 node)
{
	u32 peer = ftr_peer_by_node(gen->directory, node), port;
	const struct ftr_table *table = gen->table;

	if (peer != FTR_NO_PEER)
		return gen->directory->peers[peer].name;
	if (node == table->node)
		return table->name;
	for (port = 0; port < table->port_count; port++)
		if (table->ports[port].neighbor == node)
			return table->ports[port].name;
	return (struct ftr_bytes){};
}

static bool find_in(struct ftr_generation *candidate, struct ftr_address address,
		    struct ftr_generation **gen, u32 *peer)
{
	u32 found = address.ipv6 ? ftr_peer_by_address6(candidate->directory, address.bytes) :
				   ftr_peer_by_address4(candidate->directory, address.bytes);

	if (found == FTR_NO_PEER)
		return false;
	*gen = candidate;
	*peer = found;
	return true;
}

bool ftr_find_peer(const struct ftr_instance *ftr, struct ftr_address address,
		   struct ftr_generation **gen, u32 *peer)
{
	struct ftr_generation *active = ftr_active(ftr), *other;

	if (likely(active && find_in(active, address, gen, peer)))
		return true;
	ftr_for_each_generation(other, ftr)
		if (other != active && find_in(other, address, gen, peer))
			return true;
	return false;
}

static bool match_in(struct ftr_generation *candidate, struct ftr_address address,
		     struct ftr_generation **gen, u32 *number)
{
	u32 found = ftr_shared_match(&candidate->directory->shared, address.bytes, address.ipv6);

	if (found == FTR_NOT_SHARED)
		return false;
	*gen = candidate;
	*number = found;
	return true;
}

bool ftr_find_shared(const struct ftr_instance *ftr, struct ftr_address address,
		     struct ftr_generation **gen, u32 *number)
{
	struct ftr_generation *active = ftr_active(ftr), *other;

	if (likely(active && match_in(active, address, gen, number)))
		return true;
	ftr_for_each_generation(other, ftr)
		if (other != active && match_in(other, address, gen, number))
			return true;
	return false;
}

struct ftr_generation *ftr_generation_in(const struct ftr_instance *ftr,
					 enum ftroute_generation_state state)
{
	struct ftr_generation *gen;

	ftr_for_each_generation(gen, ftr)
		if (gen->state == state)
			return gen;
	return NULL;
}

struct ftr_generation *ftr_generation_named(const struct ftr_instance *ftr, u64 fingerprint)
{
	struct ftr_generation *gen = ftr_generation_by_id(ftr, cpu_to_be32((u32)fingerprint));

	return gen && ftr_fingerprint(gen) == fingerprint ? gen : NULL;
}
