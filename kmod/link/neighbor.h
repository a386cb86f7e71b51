/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A node heard on an interface, and the liveness of the way to it. A neighbour
 * belongs to no generation: ports of both are bound to it, so that a new
 * generation starts with the links that the old one had.
 */
#ifndef FTR_LINK_NEIGHBOR_H
#define FTR_LINK_NEIGHBOR_H

#include "link/hello.h"

#define FTR_MAX_SAME_KEY	8	/* interfaces of one node heard on one of ours */
#define FTR_FREE_FLAPS		4	/* losses that bring no hold-down */
#define FTR_FLAP_HALF_LIFE_MS	8000
#define FTR_MIN_HOLD_DOWN_MS	250
#define FTR_MAX_HOLD_DOWN_MS	8000

/* All of these need port_lock. */

/* Updates every port, and tells the neighbours of any change. */
void ftr_neighbors_update(struct ftr_instance *ftr);

/* A sound hello from a node that some port expects on @interface. */
void ftr_neighbor_heard(struct ftr_interface *interface, const struct ftr_heard *heard);

/* Counts one tick against it. */
void ftr_neighbor_tick(struct ftr_neighbor *neighbor);

/* It has been silent too long. */
void ftr_neighbor_give_up(struct ftr_neighbor *neighbor);

/* The interface can no longer send. Update the ports afterwards. */
void ftr_neighbors_lose(struct ftr_interface *interface);

/* The device's address or MTU may have changed. */
void ftr_neighbors_refresh(struct ftr_interface *interface);

/* Frees those that no port expects. Only loaded generations may still be read. */
void ftr_neighbors_prune(struct ftr_instance *ftr);

#endif
