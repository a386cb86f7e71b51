/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Draining a node or its interfaces. Hellos tell the neighbours, and datapath/degraded.h takes
 * the traffic round. These functions need RTNL.
 */
#ifndef FTR_LINK_DRAIN_H
#define FTR_LINK_DRAIN_H

#include "link/types.h"

/* Returns the interface that a generation names so, or NULL. */
struct ftr_interface *ftr_interface_named(const struct ftr_instance *ftr, const char *name);

void ftr_drain_interface(struct ftr_interface *interface, bool drained);

/* Ending the node's drain also ends those of its interfaces. */
void ftr_drain_node(struct ftr_instance *ftr, bool drained);

#endif
