/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A rival's daemons. Those of one node share a directory, which they see as /run. Each holds a
 * lock on NAME.lock there, so the kernel can tell which process it is and whether it is alive.
 */
#ifndef LAB_ROUTERS_DAEMON_H
#define LAB_ROUTERS_DAEMON_H

#include "base/error.h"

/* Looks in PATH and where distributions put routing daemons. Returns NULL, or a path to free(). */
char *daemon_find(const char *name);

/* Starts the program @argv[0] in the namespace, with its output in NAME.log, and does not wait. */
int daemon_start(const char *directory, const char *netns, const char *const *argv);

/* Fails, with the end of its log, if the daemon is not running. */
int daemon_check(const char *directory, const char *name);

/* Kills the daemons of all directories that match the glob @pattern, and waits until they end. */
int daemon_kill_all(const char *pattern);

#endif
