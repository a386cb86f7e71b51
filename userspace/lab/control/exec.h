/* SPDX-License-Identifier: GPL-2.0-only */
/* Running a program as one of a lab's nodes. */
#ifndef LAB_CONTROL_EXEC_H
#define LAB_CONTROL_EXEC_H

#include "lab/layout/lab.h"

/* Returns only on failure: as in a shell, with 126 or 127 if it is the program's. */
int lab_exec(const struct lab *lab, u32 node, char **argv);

#endif
