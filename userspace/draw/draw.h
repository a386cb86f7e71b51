/* SPDX-License-Identifier: GPL-2.0-only */
/* draw_svg() writes a picture of a network as SVG. */
#ifndef DRAW_DRAW_H
#define DRAW_DRAW_H

#include <stdio.h>

#include "draw/subject.h"

#define DRAW_MAX_NODES 100000U

/* Write errors are not reported. The caller must check ferror(@out). */
int draw_svg(const struct subject *subject, FILE *out);

#endif
