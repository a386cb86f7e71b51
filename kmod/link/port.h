/* SPDX-License-Identifier: GPL-2.0-only */
/* Which neighbour is behind each port of a generation, and whether the port is up. */
#ifndef FTR_LINK_PORT_H
#define FTR_LINK_PORT_H

#include "link/types.h"

/* Indexes the ports of a new generation, and checks its pins. */
int ftr_ports_init(struct ftr_generation *gen, struct netlink_ext_ack *extack);

/* The rest need port_lock. */

/* Updates the ports that lead to the node with this key, in both generations. */
void ftr_ports_update(struct ftr_instance *ftr, u64 key);

/* Updates all ports of @gen. @former, if not NULL, is the same table as it was loaded before. */
void ftr_ports_update_generation(struct ftr_generation *gen, const struct ftr_generation *former);

/* Whether some loaded port may lead to that node over @interface. */
bool ftr_ports_expect(const struct ftr_interface *interface, u64 key);

void ftr_ports_claim(const struct ftr_neighbor *neighbor, struct ftr_claim claims[FTR_GENERATIONS]);

#endif
