/* SPDX-License-Identifier: GPL-2.0-only */
/* What the module says of this node. netlink/ftroute.yaml explains the fields. */
#ifndef KERNEL_STATE_H
#define KERNEL_STATE_H

#include <jansson.h>
#include <net/ethernet.h>
#include <netinet/in.h>

#include "base/buffer.h"
#include "ftroute.h"
#include "kernel/kernel.h"

enum generation_role {
	GENERATION_ACTIVE = FTROUTE_GENERATION_STATE_ACTIVE,
	GENERATION_STAGED = FTROUTE_GENERATION_STATE_STAGED,
	GENERATION_PREVIOUS = FTROUTE_GENERATION_STATE_PREVIOUS,
};

struct port_state {
	u64 fingerprint;
	char *neighbor;
	char *interface;	/* NULL until the neighbour is heard, unless it is pinned */
	char *stranger;		/* or NULL */
	u16 number;
	bool up;		/* it carries this generation's packets */
	bool pinned;
	bool narrow;
	bool has_mac;
	struct ether_addr mac;
	enum ftroute_state state;
	u32 ordinal;
	u32 mtu;
	u32 flaps;
	u32 hold_down_ms;
	u64 age_ms;
};

struct fault_state {
	u64 fingerprint;
	u32 link;
	u32 ends[2];
	char *near;		/* the node that met it */
	char *far;
	u32 ordinal;		/* of an avoided link among parallel ones, from 1; else 0 */
	enum ftroute_fault_state state;
	bool avoided;
	u64 age_ms;
};

struct generation_state {
	u64 fingerprint;
	enum generation_role role;
	u32 node_number;
	struct in6_addr address6;
	struct in_addr address4;
	u32 nodes;
	u32 peers;
	u32 table_bytes;
	u32 directory_bytes;
	u32 link_mtu;
	u32 mtu;
	u64 age_ms;
	struct port_state *ports;
	u32 port_count;
	struct fault_state *faults;
	u32 fault_count;
};

struct interface_state {
	char *name;
	char *stranger;		/* or NULL */
	enum ftroute_state state;
	u32 mtu;
	u32 neighbors;
};

struct node_state {
	char *name;				/* NULL if nothing is loaded */
	int ifindex;				/* of the device */
	u32 hello_ms;
	u32 hello_multiplier;
	u32 held_packets;
	struct generation_state *generations;	/* the active one first; none if not loaded */
	u32 generation_count;
	struct interface_state *interfaces;
	u32 interface_count;
};

/* Call node_state_free() in any case. */
int kernel_state(struct kernel *kernel, struct node_state *state);

/* Fills in only the node and its generations, without their ports and faults. */
int kernel_generations(struct kernel *kernel, struct node_state *state);
void node_state_free(struct node_state *state);

/* Each is NULL if there is none. */
struct generation_state *state_generation(const struct node_state *state, u64 fingerprint);
struct generation_state *state_role(const struct node_state *state, enum generation_role role);

/* The object that `stats --json` prints: each counter by the name in docs/counters.md. */
int kernel_counters(struct kernel *kernel, json_t **counters);

#endif
