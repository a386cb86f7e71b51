/* SPDX-License-Identifier: GPL-2.0-only */
/* Running ftroute on a lab's nodes. */
#ifndef LAB_ROUTERS_MODULE_H
#define LAB_ROUTERS_MODULE_H

#include "lab/layout/layout.h"

/*
 * Loads @target on every node, and returns when it is the active generation and its ports are
 * up. The nodes may be running @other, or be anywhere between the two.
 */
int module_start(const struct layout *target, const struct layout *other);

/* Unloads the node and loads it again, so that it forgets all that it has learned. */
int module_restart(const struct layout *layout, u32 node);

/* Makes every node avoid the links, or with @clear use them again. */
int module_avoid(const struct layout *layout, const struct named_links *links, bool clear);

#endif
