/* SPDX-License-Identifier: GPL-2.0-only */
/* Puts together each node's table and its entry in the directory. */
#ifndef COMPILE_TABLES_H
#define COMPILE_TABLES_H

#include "compile/bins.h"
#include "compile/plan.h"
#include "netfile/write.h"

/* Writes those two lists, empties the bins, and adds their sizes to @summary. */
int tables_write(const struct plan *plan, struct bins *bins, struct net_writer *writer,
		 struct net_summary *summary);

#endif
