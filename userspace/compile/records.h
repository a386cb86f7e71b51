/* SPDX-License-Identifier: GPL-2.0-only */
/* Builds every tree of a plan, and puts into the bins what each member keeps of it. */
#ifndef COMPILE_RECORDS_H
#define COMPILE_RECORDS_H

#include "compile/bins.h"
#include "compile/plan.h"

/* The parameters of @summary are set. This adds the sizes of headers and link labels to it. */
void records_make(struct plan *plan, struct bins *bins, struct net_summary *summary);

/* The member's place in the tree, from its record. */
struct ftr_place record_place(const struct record *record);

#endif
