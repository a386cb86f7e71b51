/* SPDX-License-Identifier: GPL-2.0-only */
/* A picture of a network, as SVG. */
#ifndef DRAW_DRAW_H
#define DRAW_DRAW_H

#include <stdio.h>

#include "draw/subject.h"

#define DRAW_MAX_NODES 100000U

/* Errors in writing are left in @out. */
int draw_svg(const struct subject *subject, FILE *out);

#endif
