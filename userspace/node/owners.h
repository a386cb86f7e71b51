/* SPDX-License-Identifier: GPL-2.0-only */
/* The module's view of the shared prefixes, and this node's offers of them. */
#ifndef NODE_OWNERS_H
#define NODE_OWNERS_H

#include "base/command.h"
#include "graph/graph.h"
#include "node/state.h"

struct owner_state {
	u64 fingerprint;
	struct prefix prefix;
	char *name;
	char *interface;	/* that this node's offer follows, or NULL */
	u32 preference;
	enum ftroute_owner_state state;
	bool local;
};

/* Those of one prefix and generation are adjacent. */
struct owner_states {
	struct owner_state *all;
	u32 count;
};

/* Call owner_states_free() in any case. A module that is too old for shared prefixes has none. */
int kernel_owners(struct kernel *kernel, struct owner_states *owners);
void owner_states_free(struct owner_states *owners);

const char *owner_state_name(enum ftroute_owner_state state);

/* Runs the command `withdraw` or `offer`. If a prefix is wrong, nothing changes. */
int offers_change(const struct args *args, bool withdraw);

/* Appends a sentence for each prefix that this node does not offer, or that has no owner left. */
int owners_check(struct kernel *kernel, const struct node_state *state, json_t *problems);

#endif
