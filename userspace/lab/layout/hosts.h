/* SPDX-License-Identifier: GPL-2.0-only */
/* Host names for the nodes, and the hosts file that resolves them. */
#ifndef LAB_LAYOUT_HOSTS_H
#define LAB_LAYOUT_HOSTS_H

#include "lab/layout/layout.h"

/* Gives every site of @layout its host name. A node that @old has keeps its own. */
void hosts_assign(struct layout *layout, const struct layout *old);

/* Rewrites the file in place, so that commands that have it bind-mounted see the change. */
int hosts_write(const struct layout *layout, const char *path);

/*
 * Where @argv, which ends with NULL, runs a well-known network program, replaces
 * the name of a node that it would not resolve by that node's host name.
 */
void hosts_translate(const struct layout *layout, char **argv);

#endif
