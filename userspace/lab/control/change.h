/* SPDX-License-Identifier: GPL-2.0-only */
/* Creating, reloading and removing a lab. A change that fails is undone. */
#ifndef LAB_CONTROL_CHANGE_H
#define LAB_CONTROL_CHANGE_H

#include "lab/layout/lab.h"

/* The first operand in @args is the topology or NET file. Afterwards the new layout is loaded. */
int lab_up(struct lab *lab, const struct args *args);
int lab_reload(struct lab *lab, const struct args *args);

/* This reads no layout, so it also removes what a crash has left behind. */
int lab_down(struct lab *lab);

#endif
