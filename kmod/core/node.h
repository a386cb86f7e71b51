/* SPDX-License-Identifier: GPL-2.0-only */
/* What the forwarding step needs from whoever runs it: the module or the simulator. */
#ifndef FTR_CORE_NODE_H
#define FTR_CORE_NODE_H

#include "core/header.h"
#include "core/table.h"
#include "core/tag.h"

struct ftr_node;

struct ftr_node_ops {
	bool (*alive)(const struct ftr_node *node, u16 port);
	/*
	 * The rate limit, asked once for each report, fetch or notice. @header names the dead
	 * link. It has FTR_BACK set, unless the question is about a notice.
	 */
	bool (*may_report)(const struct ftr_node *node, const struct ftr_header *header);
	/*
	 * Queues a new packet of @len bytes and returns them to be filled, or returns NULL. When
	 * ftr_forward() has returned, the caller sends the new packet out of @port, ahead of the
	 * packet that caused it. With FTR_NO_PORT it hands the new packet to ftr_forward()
	 * instead. A packet that is made here never makes another at this node.
	 */
	void *(*spawn)(const struct ftr_node *node, unsigned int len, u16 port);
	/*
	 * Adds @bytes at the end of the header of the packet that is being forwarded, or removes
	 * them if they are negative, and returns the header's new address. The header's fields
	 * are left to the core. It returns NULL if a longer packet would exceed the MTU or there
	 * is no memory; the header has then not moved. Removing bytes never fails.
	 */
	struct ftr_header *(*resize)(const struct ftr_node *node, int bytes);
	/* Optional. Says why alive() has returned false for @port. */
	enum ftr_cause (*cause)(const struct ftr_node *node, u16 port);
	/* Optional. Returns the generation that is loaded beside the table's, or 0. */
	__be32 (*other_generation)(const struct ftr_node *node);
	/* Optional. Whether the node takes packets for the shared prefix that @tag names. */
	bool (*offers)(const struct ftr_node *node, const struct ftr_tag *tag);
};

/* The caller embeds this in a structure that holds what the operations need. */
struct ftr_node {
	const struct ftr_table *table;
	const struct ftr_node_ops *ops;
};

enum ftr_action {
	FTR_SEND,		/* out of the verdict's port, which is alive */
	FTR_DELIVER,		/* data at its destination */
	FTR_RETURNED,		/* back at its source: see ftr_source_receive() */
	FTR_CONSUMED,		/* a fetch that has been answered */
	FTR_DROP_MALFORMED,
	FTR_DROP_NO_TREE,	/* this node is not in the packet's tree */
	FTR_DROP_BUDGET,
	FTR_DROP_NO_WAY_BACK,	/* a link has died behind it too, and has no live bypass */
	FTR_DROP_MISROUTED,	/* its route ends here, but its address is another node's */
	FTR_DROP_NO_LABEL,	/* a fetch for a label that this node does not keep */
};

/* The four members after @port are dead ports of this node, or FTR_NO_PORT. */
struct ftr_verdict {
	enum ftr_action action;
	u16 port;
	u16 dead_port;		/* that turned the packet back to its source */
	u16 repaired_port;	/* that the packet was sent round */
	u16 blocked_port;	/* that made it give up an earlier node's repair */
	u16 rehashed_port;	/* that its flow left for another on a shortest path */
	bool declined;		/* it is for a shared prefix that this node does not offer */
};

static inline struct ftr_verdict ftr_verdict(enum ftr_action action, u16 port)
{
	return (struct ftr_verdict){
		action, port, FTR_NO_PORT, FTR_NO_PORT, FTR_NO_PORT, FTR_NO_PORT, false,
	};
}

#define FTR_MAX_REPAIR_BYTES ftr_repair_size(FTR_MAX_PATH_PORTS + FTR_MAX_LIGHT)

static inline void ftr_renew_budget(const struct ftr_table *table, struct ftr_header *header)
{
	header->budget = cpu_to_be16(ftr_hop_budget(&table->params));
}

/* Starts a packet on its way back along its legs. */
static inline void ftr_reverse(const struct ftr_table *table, struct ftr_header *header)
{
	header->flags |= FTR_BACK;
	ftr_renew_budget(table, header);
	ftr_enter_leg(header, be16_to_cpu(header->cursor));
}

/* Writes into @header which link it has found dead, and why. */
static inline void ftr_name_fault(const struct ftr_node *node, struct ftr_header *header, u16 port)
{
	const struct ftr_table *table = node->table;

	header->link = cpu_to_be32(table->ports[port].link);
	header->near = cpu_to_be32(table->node);
	header->far = cpu_to_be32(table->ports[port].neighbor);
	if (header->version > 1 && node->ops->cause)
		header->cause = node->ops->cause(node, port);
}

#endif
