// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "base/command.h"
#include "base/json.h"
#include "base/plural.h"
#include "node/tunnel_check.h"
#include "show/findings.h"
#include "show/problems.h"
#include "show/words.h"

static const struct flag health_flags[] = {
	{ .name = "--all", .help = "also send a packet to every other node" },
	{}
};

static int try_all(struct kernel *kernel, const struct node_state *state, json_t *problems)
{
	const struct generation_state *active = state_role(state, GENERATION_ACTIVE);
	struct census census = {};
	int status = active ? kernel_census(kernel, active->fingerprint, &census) : 0;

	for (u32 i = 0; i < census.missed_count; i++) {
		char *text = finding_text(&census, &census.missed[i]);

		json_array_append_new(problems, json_string(text));
		free(text);
	}
	warn_of_unasked(&census);
	census_free(&census);
	return status;
}

static void print_healthy(const struct node_state *state, bool all)
{
	const struct generation_state *active = &state->generations[0];
	char *drains = drains_text(state);

	printf("%s is healthy: %u port%s up", state->name, active->port_count,
	       plural(active->port_count));
	if (all)
		fputs(", every peer reached", stdout);
	printf("%s%s\n", drains ? "; " : "", drains ?: "");
	free(drains);
}

static void print(const struct args *args, const struct node_state *state, json_t *problems)
{
	const json_t *problem;
	size_t index;

	if (args_has(args, "--json"))
		json_print_line(json_pack("{sb ss? sO}", "healthy", !json_array_size(problems),
					  "node", state->name, "problems", problems));
	else if (!json_array_size(problems))
		print_healthy(state, args_has(args, "--all"));
	else
		json_array_foreach(problems, index, problem)
			puts(json_string_value(problem));
}

static int run(const struct args *args)
{
	struct node_state state = {};
	json_t *problems = NULL;
	struct kernel kernel;
	int status = kernel_open(&kernel) ?: kernel_state(&kernel, &state);

	if (!status) {
		tunnels_diagnose(&kernel, &state);
		problems = node_problems(&kernel, &state);
	}
	if (!status && args_has(args, "--all"))
		status = try_all(&kernel, &state, problems);
	if (!status) {
		print(args, &state, problems);
		status = json_array_size(problems) ? STATUS_NO : STATUS_OK;
	}
	json_decref(problems);
	node_state_free(&state);
	kernel_close(&kernel);
	return status;
}

static const struct command health_command = {
	.name = "health",
	.group = GROUP_MODULE,
	.summary = "Print a line for each problem of this node, and exit 1 if there is any",
	.details =
	"It looks at the routes, the active generation's ports, and the faults that this node's\n"
	"packets have met. A drain is no problem.",
	.example = "ftroute health --all || echo 'needs attention'",
	.flags = { health_flags, json_flags },
	.run = run,
};
REGISTER_COMMAND(health_command);
