/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interfaces of a site. The kernel is the only record of what is down or
 * muted, so the lab agrees with whatever `ip link` has done.
 */
#ifndef LAB_WIRE_H
#define LAB_WIRE_H

#include "lab/layout.h"

#define WIRE_FIRST_INDEX 1000

struct wire {
	bool present;
	bool up;
	bool carrier;
	bool muted;		/* what it sends is dropped */
	bool parked;		/* it is down only because its node is; on "lo": the node is down */
	u32 index;
	u32 mtu;
};

/* The kernel holds a carrier event back for up to a second if both ends have the same index. */
static inline u32 wire_index(const struct cable *cable, unsigned int end)
{
	return WIRE_FIRST_INDEX + 2 * cable->serial + end;
}

/* A missing interface is no error here. */
int wire_read(struct site *site, const char *interface, struct wire *wire);

/* Both ends are left down. */
int wire_create(const struct layout *layout, u32 link, u32 mtu);

/* Takes the other end with it. A missing interface is no error. */
int wire_delete(struct site *site, const char *interface);

/* Every veth that a lab has made. */
int wire_delete_all(struct site *site);

int wire_switch(struct site *site, const char *interface, bool up, bool parked);
int wire_set_mtu(struct site *site, const char *interface, u32 mtu);
int wire_mute(struct site *site, const char *interface, bool mute);

#endif
