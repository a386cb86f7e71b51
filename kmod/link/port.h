/* SPDX-License-Identifier: GPL-2.0-only */
/* Which neighbour is behind each port of a generation, and whether the port is up. */
#ifndef FTR_LINK_PORT_H
#define FTR_LINK_PORT_H

#include "link/types.h"

/* Binding a port scans the ports to the same node, so this bounds the work for one hello. */
#define FTR_MAX_PARALLEL 512

/* Indexes the ports of a new generation, and checks its pins. May sleep. */
int ftr_ports_init(struct ftr_generation *gen, struct netlink_ext_ack *extack);

/* The rest need port_lock. */

/* Gives @port the link and the state that it has in @former, an earlier load of the table. */
void ftr_port_inherit(struct ftr_generation *gen, u16 port, const struct ftr_generation *former);

/* Recomputes the state and the next hop of @port. */
void ftr_port_update(struct ftr_generation *gen, u16 port);

/*
 * Gives @neighbor the port that it should have, if any, and updates that port.
 * If it claims a port that another live neighbour holds and also claims, the
 * other keeps it and is returned. Otherwise the result is NULL.
 */
struct ftr_neighbor *ftr_port_bind(struct ftr_generation *gen, struct ftr_neighbor *neighbor);

/* Returns whether some loaded port may lead over @interface to the node with this key. */
bool ftr_ports_expect(const struct ftr_interface *interface, u64 key);

/* Returns the port that is up and leads to @neighbor, or FTR_NO_PORT. */
u16 ftr_port_to(struct ftr_generation *gen, const struct ftr_neighbor *neighbor);

/* Fills in this end's claims for the link to @neighbor. */
void ftr_ports_claim(const struct ftr_neighbor *neighbor, struct ftr_claim claims[FTR_GENERATIONS]);

#endif
