/* SPDX-License-Identifier: GPL-2.0-only */
/* A lab's layout that exists only in memory, with no namespaces. */
#ifndef SUPPORT_LAYOUTS_H
#define SUPPORT_LAYOUTS_H

#include "lab/layout/layout.h"
#include "support/compiled.h"

struct paper_lab {
	struct layout layout;
	struct compiled compiled;
};

/* @topology is the text of a good file. @old may be NULL. */
void paper_lab_plan(struct paper_lab *lab, const char *topology, const struct paper_lab *old);
void paper_lab_free(struct paper_lab *lab);

#endif
