/* SPDX-License-Identifier: GPL-2.0-only */
/* The addresses and prefixes that users give their nodes. @given holds all so far. */
#ifndef TOPOLOGY_GIVEN_H
#define TOPOLOGY_GIVEN_H

#include "graph/graph.h"
#include "graph/lookup.h"
#include "topology/text.h"

/* @key is address6, address4 or prefixes. */
int give_attribute(struct lookup *given, struct node *node, const char *key, const char *value);

/* The @text of an --addresses file: on each line a name, then addresses and prefixes. */
int give_from_text(struct lookup *given, struct graph *graph, const char *text,
		   struct place *place);

#endif
