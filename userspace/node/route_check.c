// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/plural.h"
#include "graph/prefix.h"
#include "node/follow.h"
#include "node/owners.h"
#include "node/route_check.h"
#include "node/route_table.h"

#define ADVICE "if this lasts, load the node again"

#define add_problem(problems, ...) json_array_append_new(problems, json_sprintf(__VA_ARGS__))

static int check_addresses(struct kernel *kernel, const struct device *device,
			   const struct route_plan *plan, json_t *problems)
{
	char text[PREFIX_TEXT_BYTES];
	struct prefix *present;
	u32 count;
	int status = device_addresses(kernel, device, &present, &count);

	for (u32 i = 0; !status && i < plan->count; i++) {
		const struct prefix *address = &plan->entries[i].prefix;
		bool found = false;

		if (plan->entries[i].kind != PLAN_ADDRESS || !device_carries(device, address))
			continue;
		for (u32 j = 0; j < count; j++)
			found |= !prefix_compare(address, &present[j]);
		if (!found)
			add_problem(problems, "%s has lost its address %s; " ADVICE, DEVICE_NAME,
				    prefix_print(address, text));
	}
	free(present);
	return status;
}

/* A prefix that another program routes is not missing: load leaves it alone, with a warning. */
static int check_routes(struct kernel *kernel, const struct device *device,
			const struct route_plan *plan, json_t *problems)
{
	char first[PREFIX_TEXT_BYTES];
	struct route_table table = {};
	struct route_target target;
	u32 missing = 0;
	int status = placement_resolve(kernel, &plan->placement, NULL, device, &target) ?:
		     route_table_read(kernel, &target, &table);

	if (!status && device->master != target.master)
		add_problem(problems, "%s is not in the VRF '%s'; load the node again", DEVICE_NAME,
			    plan->placement.vrf);
	if (!status && target.master_down)
		add_problem(problems, "the VRF of %s is down, so this node only forwards", DEVICE_NAME);
	for (u32 i = 0; !status && i < plan->count; i++) {
		const struct prefix *prefix = &plan->entries[i].prefix;
		struct route_match match;

		if (plan->entries[i].kind < PLAN_POOL || !device_carries(device, prefix))
			continue;
		match = route_table_find(&table, prefix);
		if (!match.ours && !match.yields && !missing++)
			prefix_print(prefix, first);
	}
	if (missing)
		add_problem(problems, "%s has lost %u route%s, such as that to %s; " ADVICE,
			    DEVICE_NAME, missing, plural(missing), first);
	free(table.routes);
	return status;
}

static int check(struct kernel *kernel, const struct node_state *state, json_t *problems)
{
	struct route_plan plan;
	struct device device;
	int status = device_find(kernel, NULL, state->ifindex, &device);

	if (status)
		return status;
	if (!device.up) {
		add_problem(problems, "%s is down, so this node only forwards; run 'ip link set %s up'",
			    DEVICE_NAME, DEVICE_NAME);
		return 0;
	}
	if (!device.ipv6)
		add_problem(problems, "IPv6 is disabled on %s, so only IPv4 is routed", DEVICE_NAME);
	status = follow_plan(kernel, state, &plan) ?:
		 check_addresses(kernel, &device, &plan, problems) ?:
		 check_routes(kernel, &device, &plan, problems) ?:
		 owners_check(kernel, state, problems);
	route_plan_free(&plan);
	return status;
}

json_t *route_check(struct kernel *kernel, const struct node_state *state)
{
	json_t *problems = xcheck(json_array());

	if (state->name && check(kernel, state, problems)) {
		add_problem(problems, "the routes cannot be checked: %s", error_message());
		error_clear();
	}
	return problems;
}
