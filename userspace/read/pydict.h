/* SPDX-License-Identifier: GPL-2.0-only */
/* The attributes that NetworkX writes after a link: {'weight': 3, 'kind': 'fibre'}. */
#ifndef READ_PYDICT_H
#define READ_PYDICT_H

#include "read/draft.h"

/* Hands each item of @text, which begins with {, to draft_link_attribute(). */
int pydict_read(struct draft *draft, const char *text);

#endif
