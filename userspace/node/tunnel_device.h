/* SPDX-License-Identifier: GPL-2.0-only */
/* What the kernel says of a tunnel's interface, whoever made it, and of the way to its far end. */
#ifndef NODE_TUNNEL_DEVICE_H
#define NODE_TUNNEL_DEVICE_H

#include "node/device.h"

/* The interfaces that we make are in this group, which tells them from others of such a name. */
#define TUNNEL_GROUP ROUTE_PROTOCOL

/* The outer packets of a tunnel, as far as they decide its route. */
struct outer {
	struct prefix remote;	/* its family is 0 if it is unknown, or in another namespace */
	struct prefix local;	/* its family is 0 for any */
	u16 port;		/* of UDP, or 0 */
	int lower;		/* the index of the interface that it is bound to, or 0 */
	u32 mark;
};

struct tunnel_device {
	int index;		/* 0 if there is no such interface */
	char name[IF_NAMESIZE];
	bool ours;
	bool wireguard;
	u64 received;		/* packets; WireGuard counts only those that it has authenticated */
	struct outer outer;
};

struct outer_route {
	int index;		/* of the interface, or 0 if there is no route */
	u32 table;
	u32 mtu;		/* 0 if it is the interface's */
};

/* Takes an RTM_NEWLINK message. It leaves out the outer packets of WireGuard. */
void tunnel_device_parse(struct nlmsghdr *reply, struct tunnel_device *device);

/* It is no error if the interface is missing, or is not a tunnel. */
int tunnel_device_read(struct kernel *kernel, const char *name, struct tunnel_device *device);

/* The outer packets of a tunnel that we make. */
struct outer outer_of(const struct tunnel *tunnel);

/* Asks the kernel, so policy rules count. */
struct outer_route outer_route(struct kernel *kernel, const struct outer *outer);

#endif
