/* SPDX-License-Identifier: GPL-2.0-only */
/* Connects generations to the interfaces that they name. All of this needs RTNL. */
#ifndef FTR_LINK_INSTALL_H
#define FTR_LINK_INSTALL_H

#include "link/types.h"

/* Finds or creates every interface that @gen names. After an error, prune before freeing @gen. */
int ftr_interfaces_add(struct ftr_instance *ftr, struct ftr_generation *gen,
		       struct netlink_ext_ack *extack);

/*
 * Puts @gen, which may be NULL, in @slot. Its interfaces must have been added.
 * Its ports are up from the first packet on, wherever the neighbour has it too.
 */
void ftr_interfaces_install(struct ftr_instance *ftr, unsigned int slot,
			    struct ftr_generation *gen);

/*
 * Frees the interfaces and neighbours that no loaded generation needs. No packet
 * path may still be reading a generation that has left its slot.
 */
void ftr_interfaces_prune(struct ftr_instance *ftr);

/* Says goodbye on all interfaces, and waits for the answers. */
void ftr_interfaces_leave(struct ftr_instance *ftr);

#endif
