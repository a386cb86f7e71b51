/* SPDX-License-Identifier: GPL-2.0-only */
/* An address and a port of either family, and the UDP sockets that test traffic uses. */
#ifndef LAB_ENDPOINT_H
#define LAB_ENDPOINT_H

#include "graph/graph.h"

union endpoint {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

/* Its port is 0. */
union endpoint endpoint_of_node(const struct node *node, int family);
int endpoint_parse(const char *address, u16 port, union endpoint *endpoint);

/* A socket in @netns (NULL for here) that never blocks or fragments, with room for bursts. */
int endpoint_open(const char *netns, int family, int *fd);

/* A port of 0 becomes the one that the system chose. */
int endpoint_bind(int fd, union endpoint *endpoint);

#endif
