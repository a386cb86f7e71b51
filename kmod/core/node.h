/* SPDX-License-Identifier: GPL-2.0-only */
/* What the forwarding step needs from whoever runs it: the module or the simulator. */
#ifndef FTR_CORE_NODE_H
#define FTR_CORE_NODE_H

#include "core/header.h"
#include "core/table.h"

struct ftr_node;

struct ftr_node_ops {
	bool (*alive)(const struct ftr_node *node, u16 port);
	/* The rate limit, asked once for each report or fetch. @header has been turned. */
	bool (*may_report)(const struct ftr_node *node, const struct ftr_header *header);
	/*
	 * Queues a new packet of @len bytes and returns them to be filled, or
	 * NULL. Once ftr_forward() has returned, and ahead of the packet that it
	 * was given, the caller sends it out of @port or, for FTR_NO_PORT, hands
	 * it to ftr_forward(). A packet made here never makes another at this node.
	 */
	void *(*spawn)(const struct ftr_node *node, unsigned int len, u16 port);
};

/* Embed it in whatever the operations need. */
struct ftr_node {
	const struct ftr_table *table;
	const struct ftr_node_ops *ops;
};

#endif
