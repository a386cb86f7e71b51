// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "base/command.h"
#include "base/json.h"
#include "base/plural.h"
#include "show/findings.h"
#include "show/words.h"

static void print_json(const struct census *census, enum generation_role role)
{
	json_t *nodes = json_array();

	for (u32 i = 0; i < census->missed_count; i++) {
		const struct missed_node *node = &census->missed[i];
		char *problem = finding_text(census, node);

		json_array_append_new(nodes, json_pack("{ss ss ss}", "node", node->name, "state",
						       finding_name(node->finding),
						       "problem", problem));
		free(problem);
	}
	json_print_line(json_pack("{sb so ss si si so}", "ready", !census->missed_count,
				  "generation", json_sprintf("%016llx", census->fingerprint),
				  "state", role_name(role), "nodes", census->nodes,
				  "asked", census->asked, "not_ready", nodes));
}

static void print_text(const struct census *census, enum generation_role role)
{
	for (u32 i = 0; i < census->missed_count; i++) {
		char *problem = finding_text(census, &census->missed[i]);

		puts(problem);
		free(problem);
	}
	printf("%s: the %s generation %016llx reaches %u of %u node%s.\n",
	       census->missed_count ? "Not ready" : "Ready", role_name(role), census->fingerprint,
	       census->asked - census->missed_count, census->asked, plural(census->asked));
}

static int report(const struct args *args, struct kernel *kernel, const struct node_state *state)
{
	const struct generation_state *staged = state_role(state, GENERATION_STAGED);
	const struct generation_state *generation = staged ?: &state->generations[0];
	struct census census;
	int status = kernel_census(kernel, generation->fingerprint, &census);

	if (!status) {
		if (!staged)
			warning("nothing is staged here, so this concerns the active generation");
		warn_of_unasked(&census);
		(args_has(args, "--json") ? print_json : print_text)(&census, generation->role);
		status = census.missed_count ? STATUS_NO : STATUS_OK;
	}
	census_free(&census);
	return status;
}

static int run(const struct args *args)
{
	struct node_state state = {};
	struct kernel kernel;
	int status = kernel_open(&kernel) ?: kernel_generations(&kernel, &state) ?:
		     state_need_node(&state) ?: report(args, &kernel, &state);

	node_state_free(&state);
	kernel_close(&kernel);
	return status;
}

static const struct command ready_command = {
	.name = "ready",
	.group = GROUP_MODULE,
	.summary = "Ask the network which nodes lack the staged generation",
	.details =
	"It sends a packet to every node by the staged generation, or by the active one if none is\n"
	"staged. Each node that is not reached gets a line, and the exit status is then 1.",
	.example = "ftroute ready && ftroute activate",
	.flags = { json_flags },
	.run = run,
};
REGISTER_COMMAND(ready_command);
