/* SPDX-License-Identifier: GPL-2.0-only */
/* Which links and nodes to kill: all sets in turn, or those that are in a packet's way. */
#ifndef VERIFY_CHOOSE_H
#define VERIFY_CHOOSE_H

#include "base/random.h"
#include "verify/judge.h"

double binomial(u32 n, u32 k);

/* Adds to @set the set of links that has @rank, when the smaller sets come first. */
void nth_link_set(u32 links, double rank, struct link_set *set);

void kill_node(const struct graph *graph, struct scenario *scenario, u32 node);

/* Two nodes, nearly always of one component. The graph has two or more. */
void choose_pair(const struct graph *graph, const u32 *component, struct random *random,
		 struct scenario *scenario);

/* A shared prefix, and a source that does not offer it. Some owners may have withdrawn. */
void choose_owners(const struct graph *graph, struct random *random, struct scenario *scenario);

/*
 * One more dead link, given the @journey that the scenario has so far, which was
 * delivered: mostly on the settled route, else on the first packet's walk or
 * beside a fault, where labels are fetched from siblings.
 */
u32 choose_link(const struct graph *graph, const struct scenario *scenario,
		const struct journey *journey, struct random *random);

/* A node inside the settled route or, if there is none, any but the two. There must be one. */
u32 choose_node(const struct graph *graph, const struct scenario *scenario,
		const struct journey *journey, struct random *random);

#endif
