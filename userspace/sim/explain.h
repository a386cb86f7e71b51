/* SPDX-License-Identifier: GPL-2.0-only */
/* The output of `ftroute trace` for people. */
#ifndef SIM_EXPLAIN_H
#define SIM_EXPLAIN_H

#include "sim/question.h"
#include "sim/sim.h"

/* @shortest is the length of the best surviving path, or UNBOUNDED. */
void explain_journey(struct net *net, const struct graph *graph, const struct question *question,
		     const struct journey *journey, u64 shortest);

#endif
