// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>

#include "node/follow.h"
#include "node/notes.h"
#include "node/request.h"
#include "node/route_sync.h"
#include "node/tunnel_sync.h"

static int plan_of(struct kernel *kernel, const struct node_state *state,
		   enum generation_role role, struct route_plan *plan)
{
	const struct generation_state *generation = state_role(state, role);

	return generation ? kernel_route_plan(kernel, generation->fingerprint, plan) : 0;
}

int follow_placement(struct kernel *kernel, const struct node_state *state,
		     struct placement *placement)
{
	struct route_plan plan = {};
	int status = state->generation_count ?
		     kernel_route_plan(kernel, state->generations[0].fingerprint, &plan) : 0;

	*placement = plan.placement;
	route_plan_free(&plan);
	return status;
}

int follow_plan(struct kernel *kernel, const struct node_state *state, struct route_plan *merged)
{
	struct route_plan active = {}, staged = {};
	int status = plan_of(kernel, state, GENERATION_ACTIVE, &active) ?:
		     plan_of(kernel, state, GENERATION_STAGED, &staged);

	route_plan_merge(merged, &active, &staged);
	route_plan_free(&active);
	route_plan_free(&staged);
	return status;
}

/* Addresses are added before the routes that use them, and nothing is removed yet. */
static int install(struct kernel *kernel, const struct device *device,
		   const struct route_target *target, const struct route_plan *merged,
		   struct buffer *requests, bool loud)
{
	return device_set_master(kernel, device, target->master) ?:
	       device_set_up(kernel, device) ?:
	       device_add_addresses(kernel, device, merged, requests) ?:
	       routes_install(kernel, device, target, merged, requests, loud);
}

/* Gives the module the requests to repeat when the device has lost its addresses or routes. */
static int leave_requests(struct kernel *kernel, const struct buffer *requests)
{
	return request_upload(kernel, FTROUTE_BLOB_ROUTES, requests) ?:
	       request_send(kernel, request_new(kernel, FTROUTE_CMD_ROUTES_SET, 0), NULL, NULL);
}

static int apply(struct kernel *kernel, const struct device *device,
		 const struct route_target *target, const struct route_plan *merged, bool loud)
{
	struct buffer requests = {};
	bool old_module;
	int status;

	/* The module must not put back what is about to be removed. */
	old_module = leave_requests(kernel, &requests) && errno == EOPNOTSUPP;
	error_clear();
	status = install(kernel, device, target, merged, &requests, loud) ?:
		 routes_prune(kernel, target, merged) ?:
		 device_prune_addresses(kernel, device, merged);
	if (!status && !old_module && leave_requests(kernel, &requests)) {
		warning("lost routes will not come back by themselves: %s", error_message());
		error_clear();
	}
	if (!status && loud)
		status = device_check_settings(kernel, device, merged);
	buffer_free(&requests);
	return status;
}

int follow_generations(struct kernel *kernel, const struct placement *was, bool loud)
{
	struct route_target target;
	struct route_plan merged = {};
	struct node_state state;
	struct device device;
	int status = kernel_generations(kernel, &state) ?: follow_plan(kernel, &state, &merged);

	if (!status && state.name)
		status = device_find(kernel, NULL, state.ifindex, &device) ?:
			 placement_resolve(kernel, &merged.placement, was, &device, &target) ?:
			 apply(kernel, &device, &target, &merged, loud);
	status = status ?: tunnels_prune(kernel, &state);
	route_plan_free(&merged);
	node_state_free(&state);
	return status;
}

int follow_ahead(struct kernel *kernel, const struct node_state *state,
		 const struct route_plan *plan, bool in_place)
{
	struct route_plan active = {}, merged;
	struct route_target target;
	struct buffer requests = {};
	struct device device;
	int status = plan_of(kernel, state, GENERATION_ACTIVE, &active) ?:
		     device_find(kernel, NULL, state->ifindex, &device);

	route_plan_merge(&merged, in_place ? plan : &active, in_place ? &active : plan);
	status = status ?: placement_resolve(kernel, &merged.placement,
					     in_place ? &active.placement : NULL, &device, &target);
	/* A move to another VRF cannot be tried, because it removes the user's own routes. */
	if (!status && device.master == target.master)
		status = install(kernel, &device, &target, &merged, &requests, false) ?:
			 routes_try_gateways(kernel, &target, plan);
	buffer_free(&requests);
	route_plan_free(&active);
	route_plan_free(&merged);
	return status;
}
