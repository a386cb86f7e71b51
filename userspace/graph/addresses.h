/* SPDX-License-Identifier: GPL-2.0-only */
/* One IPv6 and one IPv4 address for every node. */
#ifndef GRAPH_ADDRESSES_H
#define GRAPH_ADDRESSES_H

#include "graph/graph.h"

#define DEFAULT_POOL6 "fd66:7472:6f75::/64"
#define DEFAULT_POOL4 "100.64.0.0/10"

/*
 * Gives each node the addresses that it lacks: those that a node of the same name
 * has in @previous, or else addresses from the graph's pools. These depend only on
 * the name, unless two names collide. A pool that is all zeroes is replaced by that
 * of @previous, or by the default. Fails if a pool is too small.
 */
int graph_assign_addresses(struct graph *graph, const struct graph *previous);

#endif
