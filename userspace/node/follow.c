// SPDX-License-Identifier: GPL-2.0-only
#include "node/follow.h"
#include "node/notes.h"
#include "node/route_sync.h"

static int plan_of(struct kernel *kernel, const struct node_state *state,
		   enum generation_role role, struct route_plan *plan)
{
	const struct generation_state *generation = state_role(state, role);

	return generation ? kernel_route_plan(kernel, generation->fingerprint, plan) : 0;
}

/* Addresses are added before the routes that use them, and nothing is removed yet. */
static int install(struct kernel *kernel, const struct device *device,
		   const struct route_plan *merged, bool loud)
{
	return device_set_up(kernel, device) ?: device_add_addresses(kernel, device, merged) ?:
	       routes_install(kernel, device, merged, loud);
}

static int apply(struct kernel *kernel, const struct device *device,
		 const struct route_plan *active, const struct route_plan *staged, bool loud)
{
	struct route_plan merged;
	int status;

	route_plan_merge(&merged, active, staged);
	status = install(kernel, device, &merged, loud) ?: routes_prune(kernel, device, &merged) ?:
		 device_prune_addresses(kernel, device, &merged);
	if (!status && loud)
		status = device_check_settings(kernel, device, &merged);
	route_plan_free(&merged);
	return status;
}

int follow_generations(struct kernel *kernel, bool loud)
{
	struct route_plan active = {}, staged = {};
	struct node_state state;
	struct device device;
	int status = kernel_generations(kernel, &state) ?:
		     plan_of(kernel, &state, GENERATION_ACTIVE, &active) ?:
		     plan_of(kernel, &state, GENERATION_STAGED, &staged);

	if (!status && state.name)
		status = device_find(kernel, NULL, state.ifindex, &device) ?:
			 apply(kernel, &device, &active, &staged, loud);
	route_plan_free(&active);
	route_plan_free(&staged);
	node_state_free(&state);
	return status;
}

int follow_ahead(struct kernel *kernel, const struct node_state *state,
		 const struct route_plan *plan)
{
	struct route_plan active = {}, merged = {};
	struct device device;
	int status = plan_of(kernel, state, GENERATION_ACTIVE, &active) ?:
		     device_find(kernel, NULL, state->ifindex, &device);

	if (!status) {
		route_plan_merge(&merged, &active, plan);
		status = install(kernel, &device, &merged, false) ?:
			 routes_try_gateways(kernel, &device, plan);
	}
	route_plan_free(&active);
	route_plan_free(&merged);
	return status;
}
