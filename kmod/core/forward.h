/* SPDX-License-Identifier: GPL-2.0-only */
/* The forwarding step: what a node does with a packet. It keeps no state. */
#ifndef FTR_CORE_FORWARD_H
#define FTR_CORE_FORWARD_H

#include "core/node.h"

enum ftr_action {
	FTR_SEND,		/* out of the verdict's port, which is alive */
	FTR_DELIVER,		/* data at its destination */
	FTR_RETURNED,		/* back at its source: see ftr_source_receive() */
	FTR_CONSUMED,		/* a fetch that has been answered */
	FTR_DROP_MALFORMED,
	FTR_DROP_NO_TREE,	/* this node is not in the packet's tree */
	FTR_DROP_BUDGET,
	FTR_DROP_NO_WAY_BACK,	/* a link has died behind it too */
	FTR_DROP_MISROUTED,	/* its route ends here, but its address is another's */
	FTR_DROP_NO_LABEL,	/* a fetch for a label that this node does not keep */
};

struct ftr_verdict {
	enum ftr_action action;
	u16 port;
	u16 dead_port;		/* that turned the packet here, or FTR_NO_PORT */
};

/*
 * Takes a packet one step, rewriting it in place; a source starts its own
 * packets this way too. @header is valid and of the table's generation. @len
 * bytes are readable and writable: the whole packet, unless it is data.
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
 * The short cut for data in the middle of a leg; it changes nothing. If it
 * gives a port and that is alive, call ftr_spend_hop() and send the packet
 * there, as ftr_forward() would have. In any other case call ftr_forward().
 */
static __always_inline u16 ftr_transit(const struct ftr_table *table,
				       const struct ftr_header *header)
{
	const struct ftr_tree *tree = ftr_find_tree(table, be32_to_cpu(header->tree));

	if (unlikely(!tree || header->kind != FTR_DATA || !header->budget))
		return FTR_NO_PORT;
	return ftr_tree_step(table, tree, header);
}

static __always_inline void ftr_spend_hop(struct ftr_header *header)
{
	header->budget = cpu_to_be16(be16_to_cpu(header->budget) - 1);
}

#endif
