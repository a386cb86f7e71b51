/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A node that is heard on an interface, and the liveness of the link to it. A
 * neighbour belongs to no generation. Ports of both are bound to it, so a new
 * generation starts with the links that the old one had.
 */
#ifndef FTR_LINK_NEIGHBOR_H
#define FTR_LINK_NEIGHBOR_H

#include "link/hello.h"

#define FTR_MAX_SAME_KEY	8	/* interfaces of one node heard on one of ours */
#define FTR_FREE_FLAPS		4	/* losses that cause no hold-down */
#define FTR_FLAP_HALF_LIFE_MS	8000
#define FTR_MIN_HOLD_DOWN_MS	250
#define FTR_MAX_HOLD_DOWN_MS	8000

/* All of these need port_lock. */

/* Handles a valid hello from a node that some port expects on @interface. */
void ftr_neighbor_heard(struct ftr_interface *interface, const struct ftr_heard *heard);

/* Marks it as not heard. The caller must schedule its task, which updates its ports. */
void ftr_neighbor_lose(struct ftr_neighbor *neighbor);

/* Has it take the device's current address and MTU, and sends it a hello. */
void ftr_neighbor_refresh(struct ftr_neighbor *neighbor);

/* Starts its timeout afresh. */
void ftr_neighbor_restart_timeout(struct ftr_neighbor *neighbor);

/* No generation that is still being read may have a port bound to it. Needs RTNL too. */
void ftr_neighbor_free(struct ftr_neighbor *neighbor);

#endif
