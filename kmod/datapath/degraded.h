/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Takes packets round a degraded port where there is another way, and over it where there is none.
 * A port is degraded if it is suspect (see core/health.h), if it is drained (see link/drain.h) or,
 * for a packet that does not fit, if its MTU is less than the network was compiled for.
 *
 * A source marks its packets with FTR_AVOID_DEGRADED. A node treats a degraded port as dead for a
 * marked packet, and adds FTR_MET_DEGRADED. The packet is then repaired or turned, and the source
 * finds a detour as it does for any fault. It marks its probes too, or they would report the link
 * as healed. If there is no detour, the source stops marking packets to that peer for a while, and
 * sends the packet again. So a degraded port never makes a destination unreachable.
 *
 * A source that does not know the flags never sets them, and so is never cut off by them.
 */
#ifndef FTR_DATAPATH_DEGRADED_H
#define FTR_DATAPATH_DEGRADED_H

#include "link/types.h"

/* Marks the packet, which this node is sending to @peer, if it should avoid degraded ports. */
void ftr_degraded_mark(const struct ftr_generation *gen, u32 peer, struct sk_buff *skb);

/* Returns why the live @port is degraded for this packet, or 0 if it is not. */
enum ftr_cause ftr_degraded_cause(const struct ftr_generation *gen, u16 port,
				  struct ftr_neighbor *neighbor, const struct sk_buff *skb);

/* Whether @port, which leads to @neighbor, counts as dead for this packet. The packet notes it. */
bool ftr_degraded_blocks(const struct ftr_generation *gen, u16 port, struct ftr_neighbor *neighbor,
			 struct sk_buff *skb);

/*
 * Takes note that a packet for @peer has met a degraded port. Returns whether the source should
 * learn the link as a fault. Needs source_lock.
 */
bool ftr_degraded_met(struct ftr_generation *gen, u32 peer);

/*
 * The source has found no route to @peer. If degraded ports may be the cause, this allows their
 * use and returns true, and the caller should ask again. Needs source_lock.
 */
bool ftr_degraded_allow(struct ftr_generation *gen, u32 peer);

#endif
