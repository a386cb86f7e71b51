/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing the names of a lab's namespaces and interfaces. */
#ifndef LAB_LAYOUT_PLAN_H
#define LAB_LAYOUT_PLAN_H

#include "lab/layout/layout.h"

/*
 * Fills the sites and cables of @layout, which has its graph. Whatever @old has
 * too keeps its names. The name of each namespace begins with @prefix.
 */
void plan_layout(struct layout *layout, const struct layout *old, const char *prefix);

#endif
