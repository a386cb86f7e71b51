/* SPDX-License-Identifier: GPL-2.0-only */
/* IPv4 and IPv6 prefixes. An address is a prefix of full length. */
#ifndef GRAPH_PREFIX_H
#define GRAPH_PREFIX_H

#include "graph/graph.h"

#define PREFIX_TEXT_BYTES (INET6_ADDRSTRLEN + sizeof("/128"))

static inline unsigned int family_bits(u8 family)
{
	return family == AF_INET ? 32 : 128;
}

/* Reads "10.1.0.0/16", "fd00::/64" or a bare address. Refuses host bits. */
int prefix_parse(const char *text, struct prefix *prefix);

/* Writes address/length and returns @text. */
const char *prefix_print(const struct prefix *prefix, char text[PREFIX_TEXT_BYTES]);

/* The prefix of the first @len bits. */
struct prefix prefix_shortened(struct prefix prefix, u8 len);

bool prefix_contains(const struct prefix *outer, const struct prefix *inner);

/* Refuses what lies in a range that is not routed: multicast, link-local and the like. */
int prefix_check_routable(const struct prefix *prefix);

/* The node's address of @family; false, with all zeroes, if it has none yet. */
bool node_address(const struct node *node, u8 family, struct prefix *address);
void node_set_address(struct node *node, const struct prefix *address);

#endif
