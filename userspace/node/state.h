/* SPDX-License-Identifier: GPL-2.0-only */
/* What the module says of this node. netlink/ftroute.yaml explains the fields. */
#ifndef NODE_STATE_H
#define NODE_STATE_H

#include <jansson.h>

#include "node/reply.h"

struct interface_state {
	char *name;
	char *unexpected;	/* a node that is heard but has no port here, or NULL */
	char *reason;		/* why it is unusable, or NULL */
	char *tunnel_cause;	/* from tunnels_diagnose(), or NULL */
	enum ftroute_state state;
	u32 mtu;
	u32 neighbors;
	bool drained;
};

struct node_state {
	char *name;				/* NULL if nothing is loaded */
	int ifindex;				/* of the device */
	u32 hello_ms;
	u32 hello_multiplier;
	u32 held_packets;
	bool polls_off;
	bool drained;
	struct generation_state *generations;	/* the active one first; none if not loaded */
	u32 generation_count;
	struct interface_state *interfaces;
	u32 interface_count;
};

/* Reads the whole state. Call node_state_free() even if this fails. */
int kernel_state(struct kernel *kernel, struct node_state *state);

/* Fills in only the node and its generations, without their ports and faults. */
int kernel_generations(struct kernel *kernel, struct node_state *state);
void node_state_free(struct node_state *state);

/* Fails if no node is loaded. */
int state_need_node(const struct node_state *state);

/* These return NULL if no such generation is loaded. */
struct generation_state *state_generation(const struct node_state *state, u64 fingerprint);
struct generation_state *state_role(const struct node_state *state, enum generation_role role);

/* The object that `stats --json` prints: each counter by the name in docs/counters.md. */
int kernel_counters(struct kernel *kernel, json_t **counters);

#endif
