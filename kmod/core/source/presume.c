// SPDX-License-Identifier: GPL-2.0-only
#include "core/decode/escape.h"
#include "core/source/presume.h"

/* The dead links at one node that it takes to route data round it, to refuse data, */
#define LINKS_TO_REROUTE	2U
#define LINKS_TO_REFUSE		4U
/* and to route a probe round it. Probes try more, because link labels give shorter routes. */
#define LINKS_TO_REROUTE_PROBE	8U

/* While f links could explain the faults, a guess may be this many times the direct route. */
#define MAX_GUESS_STRETCH	4

static unsigned int dead_links_at(const struct ftr_climb *climb, u32 node)
{
	unsigned int count = 0, i;

	for (i = 0; i < climb->count; i++)
		count += climb->dead[i]->info.near == node || climb->dead[i]->info.far == node;
	return count;
}

void ftr_presume_note(const struct ftr_source *source, struct ftr_climb *climb,
		      const struct ftr_header *header)
{
	u32 near = ftr_fault_near(header), far = be32_to_cpu(header->far);
	unsigned int at_near = dead_links_at(climb, near), at_far = dead_links_at(climb, far);
	struct ftr_presumption *presumed = &climb->presumed;

	if (be16_to_cpu(header->attempts) & FTR_FAR_DEAD)
		at_far = max_t(unsigned int, at_far, 2);
	/*
	 * A hub that is shutting down still turns packets while its links go one by one. If it
	 * could not fetch the label, the links to all siblings that keep it are dead as well.
	 */
	if (header->flags & FTR_LABEL_LOST)
		at_near = max_t(unsigned int, at_near, source->table->params.siblings + 1);
	presumed->answered = near != source->table->node && at_near > at_far;
	presumed->node = presumed->answered ? near : far;
	presumed->links = presumed->answered ? at_near : at_far;
}

/* Whether to try a route round the node. The paper's bounds leave room for one short guess. */
static bool worth_trying(const struct ftr_source *source, const struct ftr_climb *climb,
			 bool last_resort, const struct ftr_chain *chain)
{
	const struct ftr_presumption *presumed = &climb->presumed;
	const struct ftr_params *params = &source->table->params;

	/* An escape tree has no link labels, so it cannot keep off avoided links. */
	if (source->avoided_count)
		return false;
	if (presumed->tried_at &&
	    (presumed->tried_node == presumed->node || presumed->tried_at == climb->count))
		return false;
	if (last_resort || presumed->links > params->siblings)
		return true;
	return !presumed->tried_at && chain->length / MAX_GUESS_STRETCH <= climb->direct_length &&
	       ftr_route_len(chain, 0, params->header_bytes);
}

enum ftr_answer ftr_presume_plan(struct ftr_source *source, u32 peer, struct ftr_climb *climb,
				 bool last_resort, u32 *tree, struct ftr_chain *chain)
{
	const struct ftr_peer *destination = &source->directory->peers[peer];
	struct ftr_presumption *presumed = &climb->presumed;
	const struct ftr_table *table = source->table;
	u32 beyond_f = table->params.siblings + 1, needed = LINKS_TO_REROUTE;
	enum ftr_answer answer = FTR_DISCONNECTED;

	if (climb->probing)
		needed = max_t(u32, beyond_f, LINKS_TO_REROUTE_PROBE);
	presumed->refused = false;
	if (!table->params.repairs || presumed->links < (last_resort ? 1 : needed))
		return FTR_UNDECIDED;
	chain->legs = source->work;
	if (presumed->node != destination->node)
		answer = ftr_decode_escape(table->escapes, destination->escapes, presumed->node,
					   tree, chain);
	/* Probes never give up on a presumption, so they put a wrong refusal right. */
	if (answer == FTR_DISCONNECTED && !climb->probing && !presumed->answered &&
	    presumed->links >= max_t(u32, beyond_f, LINKS_TO_REFUSE)) {
		presumed->refused = true;
		return FTR_DISCONNECTED;
	}
	if (answer != FTR_CONNECTED || !worth_trying(source, climb, last_resort, chain))
		return FTR_UNDECIDED;
	presumed->tried_node = presumed->node;
	presumed->tried_at = climb->count;
	return FTR_CONNECTED;
}
