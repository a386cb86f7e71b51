// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <errno.h>

#include "lab/system/endpoint.h"
#include "lab/system/netns.h"

#define SOCKET_BUFFER_BYTES (4 << 20)

union endpoint endpoint_of_node(const struct node *node, int family)
{
	union endpoint endpoint = { .v6.sin6_family = family };

	if (family == AF_INET6)
		endpoint.v6.sin6_addr = node->address6;
	else
		endpoint.v4.sin_addr = node->address4;
	return endpoint;
}

int endpoint_parse(const char *address, u16 port, union endpoint *endpoint)
{
	/* The port lies at the same place in both families. */
	*endpoint = (union endpoint){ .v6 = { .sin6_family = AF_INET6, .sin6_port = htons(port) } };
	if (inet_pton(AF_INET6, address, &endpoint->v6.sin6_addr) == 1)
		return 0;
	endpoint->v4.sin_family = AF_INET;
	if (inet_pton(AF_INET, address, &endpoint->v4.sin_addr) == 1)
		return 0;
	return fail(STATUS_INPUT, "'%s' is no IPv6 or IPv4 address", address);
}

static int set_option(int fd, int level, int name, int value)
{
	return setsockopt(fd, level, name, &value, sizeof(value));
}

int endpoint_open(const char *netns, int family, int *fd)
{
	int status = netns_socket(netns, family, SOCK_DGRAM | SOCK_NONBLOCK, fd);

	if (status)
		return status;
	/* Without the privilege for these two, the default sizes serve. */
	set_option(*fd, SOL_SOCKET, SO_RCVBUFFORCE, SOCKET_BUFFER_BYTES);
	set_option(*fd, SOL_SOCKET, SO_SNDBUFFORCE, SOCKET_BUFFER_BYTES);
	if (family == AF_INET6 ? set_option(*fd, SOL_IPV6, IPV6_MTU_DISCOVER, IPV6_PMTUDISC_DO) :
				 set_option(*fd, SOL_IP, IP_MTU_DISCOVER, IP_PMTUDISC_DO))
		return fail(STATUS_SYSTEM, "cannot forbid fragments: %s", strerror(errno));
	return 0;
}

int endpoint_bind(int fd, union endpoint *endpoint)
{
	socklen_t len = sizeof(*endpoint);

	if (bind(fd, &endpoint->any, len) || getsockname(fd, &endpoint->any, &len))
		return fail(STATUS_SYSTEM, "cannot listen at the address: %s", strerror(errno));
	return 0;
}
