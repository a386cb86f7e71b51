/* SPDX-License-Identifier: GPL-2.0-only */
/* An address and a port of either family, and the UDP sockets that test traffic uses. */
#ifndef LAB_SYSTEM_ENDPOINT_H
#define LAB_SYSTEM_ENDPOINT_H

#include "graph/graph.h"

union endpoint {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

/* The node's address of @family, with port 0. */
union endpoint endpoint_of_node(const struct node *node, int family);
int endpoint_parse(const char *address, u16 port, union endpoint *endpoint);

/* Opens a UDP socket that neither blocks nor fragments. A NULL @netns means this namespace. */
int endpoint_open(const char *netns, int family, int *fd);

/* A port of 0 becomes the one that the system chose. */
int endpoint_bind(int fd, union endpoint *endpoint);

#endif
