/* SPDX-License-Identifier: GPL-2.0-only */
/* A lab's beginning, its new generations and its end. Each happens whole or not at all. */
#ifndef LAB_CHANGE_H
#define LAB_CHANGE_H

#include "lab/lab.h"

/* The first operand in @args is the topology or NET file. Afterwards the new layout is loaded. */
int lab_up(struct lab *lab, const struct args *args);
int lab_reload(struct lab *lab, const struct args *args);

/* It needs no layout, so it also clears what a crash has left. */
int lab_down(struct lab *lab);

#endif
