// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <stdio.h>
#include <utf8proc.h>

#include "base/command.h"
#include "base/json.h"
#include "base/memory.h"
#include "node/route_check.h"
#include "node/tunnel_check.h"
#include "show/objects.h"
#include "show/words.h"
#include "topology/text.h"

#define NEIGHBOR_HEADING "NEIGHBOUR"
#define PORT_ROW "  %s%*s  %-15s  %-14s  %-7s  %-5s  %-9s  %s\n"

/* In columns, which printf() would count in bytes. */
static int width_of(const char *text)
{
	int width = 0;
	size_t len;
	u32 code;

	for (; *text && (len = utf8_get(text, &code)); text += len)
		width += utf8proc_charwidth((utf8proc_int32_t)code);
	return width;
}

static void print_port(const struct port_state *port, u32 link_mtu, int width)
{
	char *problem = port_problem(port, link_mtu), *flaps = xasprintf("%u", port->flaps);
	char span[SPAN_BYTES], rtt[SPAN_BYTES] = "-", loss[SPAN_BYTES] = "-";

	if (port->rtt_us) {
		snprintf(rtt, sizeof(rtt), "%.2f ms", port->rtt_us / 1e3);
		snprintf(loss, sizeof(loss), "%.1f%%", port->loss_ppm / 1e4);
	}
	printf(PORT_ROW, port->neighbor, width - width_of(port->neighbor), "",
	       port->interface ?: "-", port_state_name(port), span_text(port->age_ms, span), flaps,
	       rtt, loss);
	if (problem)
		printf("    ! %s\n", problem);
	free(problem);
	free(flaps);
}

static void print_ports(const struct generation_state *generation)
{
	int width = width_of(NEIGHBOR_HEADING);

	for (u32 i = 0; i < generation->port_count; i++)
		width = max_t(int, width, width_of(generation->ports[i].neighbor));
	printf("\n" PORT_ROW, NEIGHBOR_HEADING, width - width_of(NEIGHBOR_HEADING), "", "INTERFACE",
	       "STATE", "FOR", "FLAPS", "RTT", "LOSS");
	for (u32 i = 0; i < generation->port_count; i++)
		print_port(&generation->ports[i], generation->link_mtu, width);
}

static bool has_bad_port(const struct generation_state *generation)
{
	for (u32 i = 0; i < generation->port_count; i++)
		if (!generation->ports[i].up || generation->ports[i].suspicion)
			return true;
	return false;
}

static void print_faults(const struct generation_state *generation)
{
	char span[SPAN_BYTES];

	if (generation->fault_count)
		puts("\n  Faults:");
	else
		puts(has_bad_port(generation) ? "\n  No other fault is known." :
						"\n  No fault is known.");
	for (u32 i = 0; i < generation->fault_count; i++) {
		const struct fault_state *fault = &generation->faults[i];
		char *title = fault_title(fault), *cause = fault_cause_text(fault);

		span_text(fault->age_ms, span);
		if (fault->avoided)
			printf("    %s: avoided for %s\n", title, span);
		else
			printf("    %s: %s, learned %s ago\n", title, cause, span);
		free(title);
		free(cause);
	}
}

static void print_generation(const struct generation_state *generation)
{
	char span[SPAN_BYTES], address6[INET6_ADDRSTRLEN], address4[INET_ADDRSTRLEN];

	printf("\nGeneration %016llx: %s, loaded %s ago\n", generation->fingerprint,
	       role_name(generation->role), span_text(generation->age_ms, span));
	printf("  addresses %s and %s, MTU %u; %u of %u nodes in the directory\n",
	       inet_ntop(AF_INET6, &generation->address6, address6, sizeof(address6)),
	       inet_ntop(AF_INET, &generation->address4, address4, sizeof(address4)),
	       generation->mtu, generation->peers, generation->nodes);
	print_ports(generation);
	print_faults(generation);
}

static void print_interfaces(const struct node_state *state)
{
	bool titled = false;

	for (u32 i = 0; i < state->interface_count; i++) {
		char *problem = interface_problem(&state->interfaces[i]);

		if (problem)
			printf("%s  ! %s\n", titled ? "" : "\nInterfaces:\n", problem);
		titled |= !!problem;
		free(problem);
	}
}

static void print_node(const struct node_state *state, const json_t *problems)
{
	const json_t *problem;
	char *drains;
	size_t index;

	if (!state->name) {
		puts("Nothing is loaded; see 'ftroute load --help'.");
		return;
	}
	printf("Node %s: a hello every %u ms, dead after %u are missed%s\n", state->name,
	       state->hello_ms, state->hello_multiplier, state->polls_off ? "; polls are off" : "");
	drains = drains_text(state);
	if (drains)
		printf("  %s (until 'ftroute drain --clear')\n", drains);
	free(drains);
	json_array_foreach(problems, index, problem)
		printf("  ! %s\n", json_string_value(problem));
	for (u32 i = 0; i < state->generation_count; i++)
		print_generation(&state->generations[i]);
	print_interfaces(state);
}

static void print(const struct node_state *state, json_t *problems, bool json)
{
	if (json) {
		json_t *node = node_object(state);

		json_object_set(node, "problems", problems);
		json_print_line(node);
	} else {
		print_node(state, problems);
	}
}

static int run(const struct args *args)
{
	struct node_state state = {};
	struct kernel kernel;
	int status = kernel_open(&kernel) ?: kernel_state(&kernel, &state);

	if (!status) {
		json_t *problems = route_check(&kernel, &state);

		tunnels_diagnose(&kernel, &state);
		print(&state, problems, args_has(args, "--json"));
		json_decref(problems);
	}
	node_state_free(&state);
	kernel_close(&kernel);
	return status;
}

static const struct command show_command = {
	.name = "show",
	.group = GROUP_MODULE,
	.summary = "Show this node's generations, ports and learned faults",
	.details = "A line that starts with ! says what is wrong with the node, port or interface.",
	.example = "ftroute show\nftroute show --json | jq '.ports[] | select(.up | not)'",
	.flags = { json_flags },
	.run = run,
};
REGISTER_COMMAND(show_command);
