/* SPDX-License-Identifier: GPL-2.0-only */
/* Takes interfaces out of use without losing the packets that are on their links. */
#ifndef FTR_LINK_GOODBYE_H
#define FTR_LINK_GOODBYE_H

#include "link/types.h"

/*
 * Takes the interface's ports down and tells its neighbours. The caller holds
 * RTNL, and must call ftr_goodbyes_await() before it drops it. Any number of
 * goodbyes can share that one wait.
 */
void ftr_goodbye_send(struct ftr_interface *interface);

/* Sleeps until the links have drained, or until the time for that is up. */
void ftr_goodbyes_await(void);

/* A neighbour has answered the goodbye. Needs port_lock. */
void ftr_goodbye_answered(struct ftr_interface *interface);

#endif
