/* SPDX-License-Identifier: GPL-2.0-only */
/* Taking down what happens to a packet. Nothing here affects it. */
#ifndef SIM_WALK_H
#define SIM_WALK_H

#include "core/forward.h"
#include "sim/sim.h"

void walk_start(struct walk *walk, u32 node);
void walk_sent(struct walk *walk, const struct ftr_header *header, const struct ftr_peer *peer);

/* The node of @table has dealt with a packet, be it the data or one that the data caused. */
void walk_step(struct walk *walk, const struct ftr_table *table, const struct ftr_header *header,
	       const struct ftr_verdict *verdict);

#endif
