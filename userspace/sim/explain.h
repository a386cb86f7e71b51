/* SPDX-License-Identifier: GPL-2.0-only */
/* A journey told to people. */
#ifndef SIM_EXPLAIN_H
#define SIM_EXPLAIN_H

#include "sim/question.h"
#include "sim/sim.h"

/* It searches the graph, after the fact, for the shortest path to compare with. */
int story_tell(struct net *net, const struct question *question, const struct journey *journey);

#endif
