// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "show/change.h"
#include "show/words.h"

static void warn_of_missing_generation(const struct generation_state *active)
{
	for (u32 i = 0; active && i < active->port_count; i++)
		if (active->ports[i].state == FTROUTE_STATE_NO_GENERATION)
			warning("%s lacks this generation, so its link is dead until it loads it; to lose nothing, 'load --stage' everywhere first",
				active->ports[i].neighbor);
}

static int print_state(struct kernel *kernel, bool warn)
{
	struct node_state state;
	int status = kernel_state(kernel, &state);

	if (!status) {
		if (warn)
			warn_of_missing_generation(state_role(&state, GENERATION_ACTIVE));
		fputs(state.name ?: "this machine is now in no network", stdout);
		for (u32 i = 0; i < state.generation_count; i++)
			printf("%s %016llx is %s", i ? "," : ": generation",
			       state.generations[i].fingerprint,
			       role_name(state.generations[i].role));
		putchar('\n');
	}
	node_state_free(&state);
	return status;
}

int print_generations(struct kernel *kernel)
{
	return print_state(kernel, true);
}

int print_roles(struct kernel *kernel)
{
	return print_state(kernel, false);
}

int run_change(int (*change)(struct kernel *kernel))
{
	struct kernel kernel;
	int status = kernel_open_locked(&kernel) ?: change(&kernel) ?: print_generations(&kernel);

	kernel_close(&kernel);
	return status;
}
