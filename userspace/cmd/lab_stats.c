// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "lab/layout/lab.h"
#include "lab/results/fields.h"
#include "node/state.h"

static int add_counters(const struct layout *layout, u32 node, json_t *sums)
{
	json_t *counters, *value;
	struct kernel *kernel;
	const char *name;
	int status = site_kernel(&layout->sites[node], &kernel) ?:
		     kernel_counters(kernel, &counters);

	if (status) {
		error_prefix("%s", layout_name(layout, node));
		return status;
	}
	json_object_foreach(counters, name, value)
		json_object_set_new(sums, name,
				    json_integer(json_count(sums, name) +
						 json_integer_value(value)));
	json_decref(counters);
	return 0;
}

static int stats(struct lab *lab, const struct args *args)
{
	const struct layout *layout = &lab->layout;
	json_t *sums = json_object(), *value;
	const char *name;
	int status = layout_need_module(layout, "'lab stats'");

	for (u32 i = 0; !status && i < (args->word_count ?: layout->graph.node_count); i++) {
		u32 node = i;

		if (args->word_count)
			status = layout_find_node(layout, args->words[i], &node);
		status = status ?: add_counters(layout, node, sums);
	}
	if (!status && args_has(args, "--json")) {
		json_print_line(json_incref(sums));
	} else if (!status) {
		json_object_foreach(sums, name, value)
			if (json_integer_value(value))
				printf("%-24s %lld\n", name, json_integer_value(value));
	}
	json_decref(sums);
	return status;
}

static int run(const struct args *args)
{
	return lab_command(args, LAB_USE, stats);
}

static const struct command command = {
	.name = "lab stats",
	.group = GROUP_LAB,
	.operands = "[NODE]...",
	.summary = "Add up the counters of these nodes, or of all",
	.details = "Counters that are zero are shown only with --json.",
	.example = "ftroute lab stats",
	.max_words = ANY_NUMBER,
	.flags = { json_flags, lab_flags },
	.run = run,
};
REGISTER_COMMAND(command);
