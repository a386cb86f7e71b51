/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Takes large packets round a narrow port, which is one whose MTU is less than the network was
 * compiled for.
 *
 * A source marks its large packets with FTR_AVOID_NARROW. A node treats a narrow port as dead
 * for a marked packet that does not fit, and adds FTR_MET_NARROW. The source then finds a detour
 * as it does for any fault. It marks its probes too, or they would report the link as healed.
 * If there is no detour, the source stops marking packets to that peer for a while. They then
 * reach the narrow port, where ftr_fit_to_mtu() deals with them.
 *
 * A source that does not know the flags never sets them, and so is never cut off by them.
 */
#ifndef FTR_DATAPATH_NARROW_H
#define FTR_DATAPATH_NARROW_H

#include "link/types.h"

/* Marks the packet, which this node is sending to @peer, if it should avoid narrow ports. */
void ftr_narrow_mark(const struct ftr_generation *gen, u32 peer, struct sk_buff *skb);

/* Whether the port to @neighbor counts as dead for this packet. If so, the packet notes it. */
bool ftr_narrow_blocks(const struct ftr_generation *gen, const struct ftr_neighbor *neighbor,
		       struct sk_buff *skb);

/*
 * Takes note that a packet for @peer has met a narrow port. Returns whether the source should
 * learn the link as a fault. Needs source_lock.
 */
bool ftr_narrow_met(struct ftr_generation *gen, u32 peer);

/*
 * The source has found no route to @peer. If narrow ports may be the cause, this allows their
 * use and returns true, and the caller should ask again. Needs source_lock.
 */
bool ftr_narrow_allow(struct ftr_generation *gen, u32 peer);

#endif
