/* SPDX-License-Identifier: GPL-2.0-only */
/* Which neighbour is behind each port of a generation, and whether the port is up. */
#ifndef FTR_PORT_H
#define FTR_PORT_H

#include "generation.h"
#include "neighbor.h"

/* Under port_lock. */
struct ftr_binding {
	struct ftr_neighbor *neighbor;	/* it stays when the neighbour falls silent */
	struct ftr_interface *pin;	/* set before the generation is published, and fixed */
	u64 since;			/* ftr_now() when it got its state */
	enum ftroute_state state;
	bool pinned;			/* @pin is set when the generation is installed */
};

/* Where the port is pinned or was last heard, or NULL. */
static inline struct ftr_interface *ftr_binding_interface(const struct ftr_binding *binding)
{
	return binding->neighbor ? binding->neighbor->interface : binding->pin;
}

/* Unlocking sends the hellos that were queued meanwhile. */
void ftr_ports_lock(struct ftr_instance *ftr) __acquires(&ftr->port_lock) __acquires(RCU_BH);
void ftr_ports_unlock(struct ftr_instance *ftr) __releases(&ftr->port_lock) __releases(RCU_BH);

/* Indexes the ports of a new generation, and checks its pins. */
int ftr_ports_init(struct ftr_generation *gen, struct netlink_ext_ack *extack);

/*
 * Puts @gen, which may be NULL, in @slot, with its ports up from the first
 * packet on. Its interfaces must have been added. Needs RTNL, not port_lock.
 */
void ftr_ports_install(struct ftr_instance *ftr, unsigned int slot, struct ftr_generation *gen);

/* The rest need port_lock. These two also greet the neighbours for whom there is news. */
void ftr_ports_update(struct ftr_instance *ftr, u64 key);
void ftr_ports_update_all(struct ftr_instance *ftr);

/* Whether some loaded port may lead to that node over @interface. */
bool ftr_ports_expect(const struct ftr_interface *interface, u64 key);

void ftr_ports_claim(const struct ftr_neighbor *neighbor, struct ftr_claim claims[FTR_GENERATIONS]);

#endif
