/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Repair at the fault. A node that finds a port dead adds a precompiled path to the header and
 * sends the packet along it. Beyond the dead link, the packet rejoins its own route.
 *
 * The route's legs are never changed. If the packet meets a second dead link, on the path or
 * after it, it retraces its steps to the repairing node. That node removes the path and turns
 * the packet as if it had never tried, so the paper's guarantee holds as it does without repairs.
 * A packet is repaired only once on its way out, and therefore cannot loop.
 *
 * A packet on its way back may take any number of bypasses. Each is followed to the far end of
 * the dead link, so the packet always gets nearer to its source.
 */
#ifndef FTR_CORE_REPAIR_H
#define FTR_CORE_REPAIR_H

#include "core/node.h"

/* A packet at a node, for the duration of one call of ftr_forward(). */
struct ftr_step {
	const struct ftr_node *node;
	const struct ftr_tree *tree;	/* NULL if the node is not in the packet's tree */
	struct ftr_header *header;
	unsigned int len;
	struct ftr_repair *repair;	/* in the header, or NULL */
	struct ftr_verdict verdict;
};

/* Where a packet is to go next, before that port is known to be alive. */
struct ftr_hop {
	u16 port;
	unsigned int next_leg;	/* its first word, if the port leads off the tree; else 0 */
};

/* Sets @step->repair. Returns false if the options are malformed, or cannot be skipped. */
bool ftr_repair_find(struct ftr_step *step);

/* Tries to send the packet round the dead port of @hop. Returns true if it has set the verdict. */
bool ftr_repair_start(struct ftr_step *step, const struct ftr_hop *hop);

/*
 * For a packet that has a repair extension. Returns true if it has set the verdict, and false
 * if the packet is on its route, so that the tree decides where it goes next.
 */
bool ftr_repair_follow(struct ftr_step *step);

/* Sends a packet that has a repair extension back to the repairing node, since @port is dead. */
void ftr_repair_blocked(struct ftr_step *step, u16 port);

/* Whether the packet is going back to the node at which it left its repair path. */
static inline bool ftr_repair_is_target(const struct ftr_step *step)
{
	return step->repair && step->header->flags & FTR_BACK &&
	       step->header->cursor == step->repair->rejoin_leg;
}

/* The port of the next light step towards that node, or FTR_NO_PORT if there is none. */
u16 ftr_repair_light_port(const struct ftr_step *step);

#endif
