// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/command.h"
#include "base/json.h"
#include "node/state.h"

static void print_counters(json_t *counters)
{
	const char *name;
	json_t *value;

	json_object_foreach(counters, name, value)
		printf("%-28s %12lld\n", name, json_integer_value(value));
}

static int run(const struct args *args)
{
	json_t *counters = NULL;
	struct kernel kernel;
	int status = kernel_open(&kernel) ?: kernel_counters(&kernel, &counters);

	if (!status && args_has(args, "--json"))
		json_print_line(json_incref(counters));
	else if (!status)
		print_counters(counters);
	json_decref(counters);
	kernel_close(&kernel);
	return status;
}

static const struct command stats_command = {
	.name = "stats",
	.group = GROUP_MODULE,
	.summary = "Show this node's counters",
	.details = "They count from the first load. Each cause of a drop has one, named drop_CAUSE.",
	.example = "ftroute stats | grep drop_",
	.flags = { json_flags },
	.run = run,
};
REGISTER_COMMAND(stats_command);
