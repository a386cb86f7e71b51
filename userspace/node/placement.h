/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a node's routes go: the table, the VRF and the metric. */
#ifndef NODE_PLACEMENT_H
#define NODE_PLACEMENT_H

#include "node/device.h"

/* What a struct placement comes to on this machine. */
struct route_target {
	int index;		/* of the device */
	int master;		/* the index of its VRF, or 0 */
	bool master_down;
	u32 table;
	u32 metric;
	bool metric_given;
};

/*
 * Changes nothing. If @wanted names no VRF, the device leaves the one that @was names, and stays
 * in one that somebody else has put it in. @was may be NULL, and @device need not exist.
 */
int placement_resolve(struct kernel *kernel, const struct placement *wanted,
		      const struct placement *was, const struct device *device,
		      struct route_target *target);

/* Fills in what @wanted leaves open. The table and the VRF go together. */
void placement_inherit(struct placement *wanted, const struct placement *was);

#endif
