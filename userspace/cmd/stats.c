// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "base/command.h"
#include "base/json.h"
#include "base/output.h"
#include "show/metrics.h"
#include "show/problems.h"

static const struct flag stats_flags[] = {
	{ .name = "--ports", .help = "show the counters of each port instead" },
	{ .name = "--prometheus", .help = "print all counters and the node's state as metrics" },
	{ .name = "--output", .alias = "-o", .values = "FILE",
	  .help = "with --prometheus, replace this file atomically" },
	{}
};

static void print_counters(json_t *counters, const char *indent)
{
	const char *name;
	json_t *value;

	json_object_foreach(counters, name, value)
		printf("%s%-28s %12lld\n", indent, name, json_integer_value(value));
}

static int show_node(struct kernel *kernel, bool json)
{
	json_t *counters;
	int status = kernel_counters(kernel, &counters);

	if (!status && json)
		json_print_line(json_incref(counters));
	else if (!status)
		print_counters(counters, "");
	json_decref(counters);
	return status;
}

static void print_ports_json(const struct generation_state *generation)
{
	json_t *ports = json_array();

	for (u32 i = 0; i < generation->port_count; i++) {
		const struct port_state *port = &generation->ports[i];
		json_t *object = json_pack("{si ss ss?}", "port", port->number,
					   "neighbor", port->neighbor, "interface", port->interface);

		json_object_update(object, port->counters);
		json_array_append_new(ports, object);
	}
	json_print_line(json_pack("{so}", "ports", ports));
}

static void print_ports(const struct generation_state *generation)
{
	for (u32 i = 0; i < generation->port_count; i++) {
		const struct port_state *port = &generation->ports[i];

		printf("Port to %s%s%s\n", port->neighbor, port->interface ? " on " : "",
		       port->interface ?: "");
		print_counters(port->counters, "  ");
	}
}

static int show_ports(struct kernel *kernel, bool json)
{
	struct node_state state;
	int status = kernel_state(kernel, &state) ?: state_need_node(&state);

	if (!status && state.generations[0].port_count && !state.generations[0].ports[0].counters)
		status = fail(STATUS_SYSTEM, "the loaded module is too old to count by port");
	if (!status)
		(json ? print_ports_json : print_ports)(&state.generations[0]);
	node_state_free(&state);
	return status;
}

/* Nothing loaded is no error, because a file that stayed as it was would go on looking healthy. */
static int write_metrics(struct kernel *kernel, const char *path)
{
	json_t *counters = NULL, *problems = NULL;
	struct node_state state;
	struct output output;
	int status = kernel_state(kernel, &state);

	if (!status && state.name)
		status = kernel_counters(kernel, &counters);
	if (!status) {
		problems = node_problems(kernel, &state);
		status = output_open(&output, path);
	}
	if (!status) {
		metrics_write(output.file, &state, counters, json_array_size(problems));
		status = output_commit(&output);
	}
	json_decref(counters);
	json_decref(problems);
	node_state_free(&state);
	return status;
}

static int run(const struct args *args)
{
	bool metrics = args_has(args, "--prometheus"), json = args_has(args, "--json");
	const char *path = args_text(args, "--output");
	struct kernel kernel;
	int status;

	if (metrics && json)
		return fail(STATUS_INPUT, "give either --prometheus or --json");
	if (path && !metrics)
		return fail(STATUS_INPUT, "--output needs --prometheus");
	status = kernel_open(&kernel);
	if (!status && metrics)
		status = write_metrics(&kernel, path ?: "-");
	else if (!status)
		status = (args_has(args, "--ports") ? show_ports : show_node)(&kernel, json);
	kernel_close(&kernel);
	return status;
}

static const struct command stats_command = {
	.name = "stats",
	.group = GROUP_MODULE,
	.summary = "Show the counters of this node or its ports",
	.details = "They count from the first load. Each cause of a drop has one, named drop_CAUSE.",
	.example =
	"ftroute stats | grep drop_\n"
	"ftroute stats --prometheus -o /var/lib/prometheus/node-exporter/ftroute.prom",
	.flags = { stats_flags, json_flags },
	.run = run,
};
REGISTER_COMMAND(stats_command);
