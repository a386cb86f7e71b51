/* SPDX-License-Identifier: GPL-2.0-only */
/* The forwarding step: what a node does with a packet. It keeps no state. */
#ifndef FTR_CORE_FORWARD_H
#define FTR_CORE_FORWARD_H

#include "core/spread.h"

/*
 * Takes a packet one step, and rewrites its header. A source starts its own packets this way
 * too. @header is valid and of the table's generation. @len bytes are readable and writable:
 * the whole packet, unless it is data. The header may be moved by the resize operation.
 */
struct ftr_verdict ftr_forward(const struct ftr_node *node, struct ftr_header *header,
			       unsigned int len);

/* The word with the port of light step @light in the direction of travel, or 0. */
static __always_inline unsigned int ftr_light_word(const struct ftr_header *header,
						   unsigned int light)
{
	unsigned int leg = be16_to_cpu(header->cursor), stride = 1 + header->siblings;
	unsigned int counts, index;

	if (!ftr_has_word(header, leg + FTR_LEG_COUNTS))
		return 0;
	counts = ftr_word(header, leg + FTR_LEG_COUNTS);
	if (light >= (header->flags & FTR_BACK ? counts & 0xff : counts >> 8))
		return 0;
	index = header->flags & FTR_BACK ? (counts >> 8) * stride + light : light * stride;
	index += leg + FTR_LEG_STEPS;
	return ftr_has_word(header, index) ? index : 0;
}

/*
 * Thorup and Zwick's step towards the header's target: one of the table's
 * ports, or FTR_NO_PORT if the target is this node or the header is wrong.
 */
static __always_inline u16 ftr_tree_step(const struct ftr_table *table,
					 const struct ftr_tree *tree,
					 const struct ftr_header *header)
{
	u32 below = be32_to_cpu(header->target) - tree->dfs;
	const struct ftr_child *child;
	unsigned int i;

	if (below >= tree->size)
		return tree->parent;
	if (!below)
		return FTR_NO_PORT;
	if (below < tree->children_end) {
		for (child = &table->children[tree->first_child]; below >= child->end;)
			child++;
		return child->port;
	}
	i = ftr_light_word(header, tree->light);
	return i && ftr_word(header, i) < table->port_count ? ftr_word(header, i) : FTR_NO_PORT;
}

/*
 * The fast path, for data in the middle of a leg. It changes nothing. If it returns a port and
 * that is alive, call ftr_depart() and send the packet there, as ftr_forward() would have.
 * In any other case call ftr_forward().
 */
static __always_inline u16 ftr_transit(const struct ftr_table *table,
				       const struct ftr_header *header)
{
	const struct ftr_tree *tree = ftr_find_tree(table, be32_to_cpu(header->tree));
	const struct ftr_spread *spread;
	const struct ftr_choice *choice;

	if (unlikely(!tree || header->kind != FTR_DATA || header->flags & FTR_EXTENDED ||
		     !header->budget))
		return FTR_NO_PORT;
	spread = ftr_spread_of(header);
	if (!spread)
		return ftr_tree_step(table, tree, header);
	if (unlikely(header->flags & FTR_BACK || header->target))
		return FTR_NO_PORT;
	if (!tree->choice_count)
		return tree->parent;
	choice = ftr_first_choice(table, tree, ftr_flow(header));
	return ftr_is_dead_end(header, spread, choice->rank) ? FTR_NO_PORT : choice->port;
}

/* Rewrites the header of a packet that leaves by the @port that ftr_transit() has returned. */
static __always_inline void ftr_depart(const struct ftr_table *table, struct ftr_header *header,
				       u16 port)
{
	struct ftr_spread *spread = ftr_spread_of(header);

	if (spread)
		ftr_trail_push(header, spread, &table->ports[port]);
	ftr_spend_hop(header);
}

#endif
