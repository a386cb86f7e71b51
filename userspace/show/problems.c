// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "graph/lookup.h"
#include "node/route_check.h"
#include "show/problems.h"
#include "show/words.h"

#define add_problem(problems, ...) json_array_append_new(problems, json_sprintf(__VA_ARGS__))

/* Adds the interfaces of the ports that are down to @explained. */
static void add_ports(json_t *problems, const struct generation_state *generation,
		      struct lookup *explained)
{
	for (u32 i = 0; i < generation->port_count; i++) {
		const struct port_state *port = &generation->ports[i];
		char *problem = port_problem(port, generation->link_mtu);

		if (problem)
			add_problem(problems, "port to %s%s%s: %s", port->neighbor,
				    port->interface ? " on " : "", port->interface ?: "", problem);
		if (!port->up && port->interface)
			lookup_add(explained, port->interface, strlen(port->interface), NULL);
		free(problem);
	}
}

static void add_interfaces(json_t *problems, const struct node_state *state,
			   const struct lookup *explained)
{
	for (u32 i = 0; i < state->interface_count; i++) {
		const char *name = state->interfaces[i].name;
		char *problem = interface_problem(&state->interfaces[i]);

		if (problem && lookup_find(explained, name, strlen(name)) == NOT_FOUND)
			add_problem(problems, "%s", problem);
		free(problem);
	}
}

/* The node's own links are left to their ports, which are more up to date. */
static void add_faults(json_t *problems, const struct generation_state *generation)
{
	for (u32 i = 0; i < generation->fault_count; i++) {
		const struct fault_state *fault = &generation->faults[i];
		char *title, *cause;

		if (fault->avoided || fault->cause == FTROUTE_CAUSE_DRAINED ||
		    fault->ends[0] == generation->node_number ||
		    fault->ends[1] == generation->node_number)
			continue;
		title = fault_title(fault);
		cause = fault_cause_text(fault);
		add_problem(problems, "link %s: %s", title, cause);
		free(title);
		free(cause);
	}
}

json_t *node_problems(struct kernel *kernel, const struct node_state *state)
{
	const struct generation_state *active = state_role(state, GENERATION_ACTIVE);
	json_t *problems = route_check(kernel, state);
	struct lookup explained = {};

	if (!state->name)
		add_problem(problems, "no node is loaded");
	else if (!active)
		add_problem(problems, "no generation is active; run 'ftroute activate'");
	if (active) {
		add_ports(problems, active, &explained);
		add_interfaces(problems, state, &explained);
		add_faults(problems, active);
	}
	lookup_free(&explained);
	return problems;
}
