/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Puts back the addresses and routes of ftr0 after the stack or an administrator has removed
 * them, as `ip link set ftr0 down` and `ip route flush` do.
 *
 * No process stays behind after `ftroute load`, and one that did would keep the namespace alive.
 * So the tool leaves its rtnetlink requests with the module, which repeats them. The module
 * decides nothing about routes, and it only ever adds what is missing.
 */
#ifndef FTR_CONTROL_RESTORE_H
#define FTR_CONTROL_RESTORE_H

#include "node/generation.h"

/*
 * Replaces the requests of @net, and takes ownership of them even on failure. They are valid
 * until the generations next change. Once this returns, the old ones are not repeated again.
 * The caller must not hold RTNL.
 */
int ftr_restore_set(struct net *net, struct ftr_blob requests, struct netlink_ext_ack *extack);

/* Repeats the requests soon, or frees them if they are no longer valid. It does not sleep. */
void ftr_restore_schedule(struct net *net);

int ftr_restore_start(void);
void ftr_restore_stop(void);

#endif
