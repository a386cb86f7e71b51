/* SPDX-License-Identifier: GPL-2.0-only */
/* Nodes as hosts: names that resolvers take, and the file that holds them. */
#ifndef LAB_HOSTS_H
#define LAB_HOSTS_H

#include "lab/layout.h"

/* Gives every site of @layout its host name. A node that @old has keeps its own. */
void hosts_assign(struct layout *layout, const struct layout *old);

/* In place, so that the commands that have it mounted see the change. */
int hosts_write(const struct layout *layout, const char *path);

/*
 * Where @argv, which ends with NULL, runs a well-known network program, replaces
 * the name of a node that it would not resolve by that node's host name.
 */
void hosts_translate(const struct layout *layout, char **argv);

#endif
