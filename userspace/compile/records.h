/* SPDX-License-Identifier: GPL-2.0-only */
/* Builds every tree of a plan, and shelves what each member keeps of it. */
#ifndef COMPILE_RECORDS_H
#define COMPILE_RECORDS_H

#include "compile/bins.h"
#include "compile/plan.h"

/* Adds to @summary the sizes of headers and link labels. Its parameters are set. */
void records_make(const struct plan *plan, struct shelf *shelf, struct net_summary *summary);

/* The member's place in the tree, from its record. */
struct ftr_place record_place(const struct record *record);

#endif
