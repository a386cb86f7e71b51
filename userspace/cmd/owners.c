// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/json.h"
#include "graph/prefix.h"
#include "node/owners.h"

static json_t *owner_object(const struct owner_state *owner, const char *prefix)
{
	return json_pack("{ss ss si ss sb ss?}", "prefix", prefix, "node", owner->name,
			 "preference", owner->preference, "state", owner_state_name(owner->state),
			 "local", owner->local, "interface", owner->interface);
}

static void print_owner(const struct owner_state *owner, const char *prefix, bool first)
{
	if (first)
		printf("%s\n", prefix);
	printf("  %-14s  preference %-5u  %s%s%s%s\n", owner_state_name(owner->state),
	       owner->preference, owner->name, owner->local ? " (this node)" : "",
	       owner->interface ? ", dev " : "", owner->interface ?: "");
}

static void print(const struct owner_states *owners, const struct generation_state *active,
		  bool json)
{
	const struct prefix *last = NULL;
	json_t *list = json_array();

	for (u32 i = 0; active && i < owners->count; i++) {
		const struct owner_state *owner = &owners->all[i];
		char prefix[PREFIX_TEXT_BYTES];

		if (owner->fingerprint != active->fingerprint)
			continue;
		prefix_print(&owner->prefix, prefix);
		if (json)
			json_array_append_new(list, owner_object(owner, prefix));
		else
			print_owner(owner, prefix,
				    !last || memcmp(last, &owner->prefix, sizeof(*last)) != 0);
		last = &owner->prefix;
	}
	if (json)
		json_print_line(json_pack("{sO}", "owners", list));
	else if (!last)
		puts(active ? "No prefix has several owners." : "No generation is active.");
	json_decref(list);
}

static int run(const struct args *args)
{
	struct owner_states owners = {};
	struct node_state state = {};
	struct kernel kernel;
	int status = kernel_open(&kernel) ?: kernel_generations(&kernel, &state) ?:
		     kernel_owners(&kernel, &owners);

	if (!status)
		print(&owners, state_role(&state, GENERATION_ACTIVE), args_has(args, "--json"));
	owner_states_free(&owners);
	node_state_free(&state);
	kernel_close(&kernel);
	return status;
}

static const struct command owners_command = {
	.name = "owners",
	.group = GROUP_MODULE,
	.summary = "Show the owners of each shared prefix, and which of them get flows",
	.details =
	"Another node is chosen, standby, unreachable or withdrawn, as far as this node's traffic\n"
	"has shown. This node is offered, withdrawn, interface-down or drained.",
	.example = "ftroute owners --json | jq '.owners[] | select(.local)'",
	.flags = { json_flags },
	.run = run,
};
REGISTER_COMMAND(owners_command);
