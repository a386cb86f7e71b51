/* SPDX-License-Identifier: GPL-2.0-only */
/* What the commands that change a node say afterwards. */
#ifndef SHOW_CHANGE_H
#define SHOW_CHANGE_H

#include "node/kernel.h"

/* Prints which generations are loaded, and warns of neighbours that lack the active one. */
int print_generations(struct kernel *kernel);

/* The same, without a warning of the neighbours that lack the active generation. */
int print_roles(struct kernel *kernel);

/* A whole command: connects, calls @change and then print_generations(). */
int run_change(int (*change)(struct kernel *kernel));

#endif
