/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Making and removing namespaces and veths. Each function looks at what is
 * really there, so it can finish or undo a change that stopped anywhere.
 */
#ifndef LAB_LINKS_FABRIC_H
#define LAB_LINKS_FABRIC_H

#include "lab/layout/layout.h"

/* The link of @other that is the same veth pair as @link of @layout, or NO_LINK. */
u32 fabric_same_link(const struct layout *layout, u32 link, const struct layout *other);

/* Creates what @target lacks. Deletes a link of @other only if @target needs its name. */
int fabric_build(const struct layout *target, const struct layout *other);

/* Removes the rest of what only @other has. */
int fabric_retire(const struct layout *target, const struct layout *other);

/* How many namespaces' names begin with @prefix. */
unsigned int fabric_count(const char *prefix);

/* Removes every namespace whose name begins with @prefix. */
int fabric_destroy(const char *prefix);

#endif
