/* SPDX-License-Identifier: GPL-2.0-only */
/* One spelling for names that look the same. */
#ifndef GRAPH_NAME_H
#define GRAPH_NAME_H

#include "core/env.h"

/* A quick test. If it is true, name_normalize() would change nothing. */
bool name_is_plain(const char *text);

/*
 * Returns a copy of @text as a node's name would be: accents composed (NFC), no
 * invisible marks, a plain space for any other kind and for a line break, and
 * none at the ends. NULL if it is not UTF-8 or holds a control character.
 */
char *name_normalize(const char *text);

#endif
