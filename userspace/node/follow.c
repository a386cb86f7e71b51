// SPDX-License-Identifier: GPL-2.0-only
#include "node/follow.h"
#include "node/notes.h"
#include "node/routes.h"

static int fib_of(struct kernel *kernel, const struct node_state *state,
		  enum generation_role role, struct fib *fib)
{
	const struct generation_state *generation = state_role(state, role);

	return generation ? kernel_fib(kernel, generation->fingerprint, fib) : 0;
}

/* New comes before old goes, and a route has its source address throughout. */
static int install(struct kernel *kernel, const struct device *device, const struct fib *merged,
		   bool loud)
{
	return device_set_up(kernel, device) ?: device_add_addresses(kernel, device, merged) ?:
	       routes_install(kernel, device, merged, loud);
}

static int apply(struct kernel *kernel, const struct device *device, const struct fib *active,
		 const struct fib *staged, bool loud)
{
	struct fib merged;
	int status;

	fib_merge(&merged, active, staged);
	status = install(kernel, device, &merged, loud) ?: routes_prune(kernel, device, &merged) ?:
		 device_prune_addresses(kernel, device, &merged);
	if (!status && loud)
		status = device_check_settings(kernel, device, &merged);
	fib_free(&merged);
	return status;
}

int follow_generations(struct kernel *kernel, bool loud)
{
	struct fib active = {}, staged = {};
	struct node_state state;
	struct device device;
	int status = kernel_generations(kernel, &state) ?:
		     fib_of(kernel, &state, GENERATION_ACTIVE, &active) ?:
		     fib_of(kernel, &state, GENERATION_STAGED, &staged);

	if (!status && state.name)
		status = device_find(kernel, NULL, state.ifindex, &device) ?:
			 apply(kernel, &device, &active, &staged, loud);
	fib_free(&active);
	fib_free(&staged);
	node_state_free(&state);
	return status;
}

int follow_ahead(struct kernel *kernel, const struct node_state *state, const struct fib *fib)
{
	struct fib active = {}, merged = {};
	struct device device;
	int status = fib_of(kernel, state, GENERATION_ACTIVE, &active) ?:
		     device_find(kernel, NULL, state->ifindex, &device);

	if (!status) {
		fib_merge(&merged, &active, fib);
		status = install(kernel, &device, &merged, false) ?:
			 routes_try_gateways(kernel, &device, fib);
	}
	fib_free(&active);
	fib_free(&merged);
	return status;
}
