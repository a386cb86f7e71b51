// SPDX-License-Identifier: GPL-2.0-only
#include "core/spread.h"

#define PREFERRED (1ULL << 63)

/*
 * Rendezvous hashing: a flow gives each port a score, and takes the live port with the highest. So
 * a port that dies or heals moves only the flows for which it is the highest.
 */
struct contest {
	const struct ftr_node *node;
	u64 hash;
	u64 score;
	u16 winner;
};

static struct contest contest_for(const struct ftr_node *node, const struct ftr_tree *tree,
				  const struct ftr_header *header)
{
	return (struct contest){
		.node = node,
		.hash = ftr_flow_hash(node->table, tree, ftr_flow(header)),
		.winner = FTR_NO_PORT,
	};
}

static void enter(struct contest *contest, u16 port, bool preferred)
{
	u64 score = ftr_mix(contest->hash + port) >> 1 | (preferred ? PREFERRED : 0);

	if (score >= contest->score && contest->node->ops->alive(contest->node, port)) {
		contest->score = score;
		contest->winner = port;
	}
}

u16 ftr_trail_pop(struct ftr_header *header, const struct ftr_table *table)
{
	unsigned int bits = ftr_port_bits(table->port_count);
	struct ftr_spread *spread = ftr_spread_of(header);
	u64 low = be64_to_cpu(spread->trail_low), high = 0;

	if (ftr_spread_is_long(header)) {
		high = be64_to_cpu(spread->trail_high);
		spread->trail_high = cpu_to_be64(high >> bits);
	}
	spread->trail_low = cpu_to_be64(low >> bits | high << (64 - bits));
	return low & ((1U << bits) - 1);
}

/* Notes that this node is a dead end, and returns @port. */
static u16 dead_end(struct ftr_header *header, const struct ftr_tree *tree, u16 port)
{
	struct ftr_spread *spread = ftr_spread_of(header);

	if (ftr_spread_is_long(header) && !spread->met.count)
		spread->met = (struct ftr_ranks){ cpu_to_be16(tree->rank),
						  cpu_to_be16(tree->dominated) };
	return port;
}

u16 ftr_spread_port(const struct ftr_node *node, const struct ftr_tree *tree,
		    struct ftr_header *header, u16 *rehashed)
{
	const struct ftr_choice *choices = node->table->choices + tree->first_choice, *first;
	struct contest contest = contest_for(node, tree, header);
	const struct ftr_spread *spread = ftr_spread_of(header);
	unsigned int i;
	bool open;

	if (!spread)
		return FTR_NO_PORT;
	if (!tree->choice_count)
		return node->ops->alive(node, tree->parent) ? tree->parent :
							      dead_end(header, tree, tree->parent);
	first = ftr_first_choice(node->table, tree, ftr_flow(header));
	open = !ftr_is_dead_end(header, spread, first->rank);
	if (open && node->ops->alive(node, first->port))
		return first->port;
	/* A listed dead end is the last resort. It may have healed, and if not it has a repair. */
	for (i = 0; i < tree->choice_count; i++)
		enter(&contest, choices[i].port,
		      !ftr_is_dead_end(header, spread, choices[i].rank));
	if (contest.winner == FTR_NO_PORT)
		return dead_end(header, tree, tree->parent);
	if (open)
		*rehashed = first->port;
	return contest.score & PREFERRED ? contest.winner : dead_end(header, tree, contest.winner);
}

u16 ftr_spread_past_fault(const struct ftr_node *node, const struct ftr_tree *tree,
			  const struct ftr_header *header)
{
	const struct ftr_choice *choices = node->table->choices + tree->first_choice;
	u32 near = be32_to_cpu(header->near) % FTR_MAX_NODES, far = be32_to_cpu(header->far);
	struct contest contest = contest_for(node, tree, header);
	u16 any = FTR_NO_PORT;
	unsigned int i;

	for (i = 0; i < tree->choice_count; i++) {
		u32 neighbor = node->table->ports[choices[i].port].neighbor;

		if (neighbor == near || neighbor == far)
			continue;
		any = choices[i].port;
		enter(&contest, any, true);
	}
	return contest.winner == FTR_NO_PORT ? any : contest.winner;
}
