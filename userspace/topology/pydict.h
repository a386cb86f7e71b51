/* SPDX-License-Identifier: GPL-2.0-only */
/* The attributes that NetworkX writes after a link: {'weight': 3, 'kind': 'fibre'}. */
#ifndef TOPOLOGY_PYDICT_H
#define TOPOLOGY_PYDICT_H

#include "topology/draft.h"

/* Hands each item of @text, which begins with {, to draft_link_attribute(). */
int pydict_read(struct draft *draft, const char *text);

#endif
