/* SPDX-License-Identifier: GPL-2.0-only */
/* What the module says of this node. */
#ifndef KERNEL_STATE_H
#define KERNEL_STATE_H

#include <jansson.h>

#include "kernel/kernel.h"

enum generation_role {
	GENERATION_ACTIVE,
	GENERATION_STAGED,
	GENERATION_PREVIOUS,
};

struct port_state {
	char *neighbor;
	char *interface;	/* NULL until the neighbour is heard */
	u16 number;
	bool up;		/* it carries this generation's packets */
};

struct fault_state {
	u32 link;
	char *near;		/* the node that met it */
	char *far;
	bool avoided;
	u64 age_ms;
};

struct generation_state {
	u64 fingerprint;
	enum generation_role role;
	char *node;
	struct port_state *ports;
	u32 port_count;
	struct fault_state *faults;
	u32 fault_count;
};

struct node_state {
	struct generation_state *generations;	/* the active one first; none if not loaded */
	u32 generation_count;
};

/* Call node_state_free() in any case. */
int kernel_state(struct kernel *kernel, struct node_state *state);
void node_state_free(struct node_state *state);

/* The object that `stats --json` prints: each counter by the name in docs/counters.md. */
int kernel_counters(struct kernel *kernel, json_t **counters);

#endif
