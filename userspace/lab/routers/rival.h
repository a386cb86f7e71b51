/* SPDX-License-Identifier: GPL-2.0-only */
/* Running FRR or babeld on a lab's nodes, with the addresses that ftroute would have. */
#ifndef LAB_ROUTERS_RIVAL_H
#define LAB_ROUTERS_RIVAL_H

#include "lab/layout/layout.h"

/* Fails, and names the package, if a daemon of @router is not installed. */
int rival_need(enum router router);

/* Returns when every node's routes follow shortest paths. */
int rival_start(const struct layout *layout);

/* Kills the node's daemons and starts them again. */
int rival_restart(const struct layout *layout, u32 node);

/* Kills any daemons of the layout that is stored in @directory, even a damaged one. */
int rival_stop(const char *directory);

/* Where the node's daemons have their configuration, logs and sockets. free() it. */
char *rival_directory(const struct layout *layout, u32 node);

#endif
