/* SPDX-License-Identifier: GPL-2.0-only */
/* The references by which GML and DOT spell characters: &amp;, &uuml;, &#252; and &#xfc;. */
#ifndef TOPOLOGY_ENTITIES_H
#define TOPOLOGY_ENTITIES_H

#include "base/buffer.h"

/* Appends [@from, @to) with its references replaced. Any other & stays as it is. */
void put_unescaped(struct buffer *text, const char *from, const char *to);

#endif
