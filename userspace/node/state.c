// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>

#include "base/memory.h"
#include "node/state.h"

struct generation_state *state_generation(const struct node_state *state, u64 fingerprint)
{
	for (u32 i = 0; i < state->generation_count; i++)
		if (state->generations[i].fingerprint == fingerprint)
			return &state->generations[i];
	return NULL;
}

struct generation_state *state_role(const struct node_state *state, enum generation_role role)
{
	for (u32 i = 0; i < state->generation_count; i++)
		if (state->generations[i].role == role)
			return &state->generations[i];
	return NULL;
}

int state_need_node(const struct node_state *state)
{
	return state->generation_count ? 0 :
	       fail(STATUS_SYSTEM, "nothing is loaded in this network namespace; see 'ftroute load --help'");
}

static int take_node(struct nlmsghdr *reply, void *context)
{
	struct node_state *state = context;

	state->name = attribute_text(reply_find(reply, FTROUTE_A_NODE_NAME));
	state->ifindex = attribute_number(reply_find(reply, FTROUTE_A_NODE_IFINDEX));
	state->hello_ms = attribute_number(reply_find(reply, FTROUTE_A_NODE_HELLO_INTERVAL));
	state->hello_multiplier = attribute_number(reply_find(reply,
							      FTROUTE_A_NODE_HELLO_MULTIPLIER));
	state->held_packets = attribute_number(reply_find(reply, FTROUTE_A_NODE_HELD_PACKETS));
	state->polls_off = reply_find(reply, FTROUTE_A_NODE_POLLS_OFF);
	state->drained = reply_find(reply, FTROUTE_A_NODE_DRAINED);
	return 0;
}

static int take_generation(struct nlmsghdr *reply, void *context)
{
	struct node_state *state = context;

	generation_parse(reply, array_push(state->generations, state->generation_count));
	return 0;
}

static int by_role(const void *a, const void *b)
{
	const struct generation_state *x = a, *y = b;

	return (int)x->role - (int)y->role;
}

int kernel_generations(struct kernel *kernel, struct node_state *state)
{
	struct nl_msg *request = request_new(kernel, FTROUTE_CMD_NODE_GET, 0);
	int status;

	*state = (struct node_state){};
	status = netlink_excuse(request_send(kernel, request, take_node, state), ENODEV);
	if (!status && state->name)
		status = request_dump(kernel, FTROUTE_CMD_GENERATION_GET, take_generation, state);
	if (state->generation_count)
		qsort(state->generations, state->generation_count, sizeof(*state->generations),
		      by_role);
	return status;
}

/* A generation that was loaded between two dumps is left out. */
static int take_port(struct nlmsghdr *reply, void *context)
{
	struct generation_state *generation;
	struct port_state port;

	port_parse(reply, &port);
	generation = state_generation(context, port.fingerprint);
	if (generation)
		*array_push(generation->ports, generation->port_count) = port;
	else
		port_free(&port);
	return 0;
}

static int take_fault(struct nlmsghdr *reply, void *context)
{
	struct generation_state *generation;
	struct fault_state fault;

	fault_parse(reply, &fault);
	generation = state_generation(context, fault.fingerprint);
	if (generation)
		*array_push(generation->faults, generation->fault_count) = fault;
	else
		fault_free(&fault);
	return 0;
}

static int take_interface(struct nlmsghdr *reply, void *context)
{
	struct nlattr *at[FTROUTE_A_INTERFACE_MAX + 1];
	struct node_state *state = context;

	reply_parse(reply, at, FTROUTE_A_INTERFACE_MAX);
	*array_push(state->interfaces, state->interface_count) = (struct interface_state){
		.name = attribute_text(at[FTROUTE_A_INTERFACE_IFNAME]) ?: xstrdup("?"),
		.unexpected = attribute_text(at[FTROUTE_A_INTERFACE_STRANGER]),
		.reason = attribute_text(at[FTROUTE_A_INTERFACE_REASON]),
		.state = attribute_number(at[FTROUTE_A_INTERFACE_STATE]),
		.mtu = attribute_number(at[FTROUTE_A_INTERFACE_MTU]),
		.neighbors = attribute_number(at[FTROUTE_A_INTERFACE_NEIGHBORS]),
		.drained = at[FTROUTE_A_INTERFACE_DRAINED],
	};
	return 0;
}

int kernel_state(struct kernel *kernel, struct node_state *state)
{
	int status = kernel_generations(kernel, state);

	if (status || !state->name)
		return status;
	status = request_dump(kernel, FTROUTE_CMD_PORT_GET, take_port, state) ?:
		 request_dump(kernel, FTROUTE_CMD_FAULT_GET, take_fault, state) ?:
		 request_dump(kernel, FTROUTE_CMD_INTERFACE_GET, take_interface, state);
	for (u32 i = 0; !status && i < state->generation_count; i++)
		for (u32 j = 0; j < state->generations[i].fault_count; j++)
			fault_name_ends(kernel, &state->generations[i].faults[j]);
	return status;
}

static void generation_free(struct generation_state *generation)
{
	for (u32 i = 0; i < generation->port_count; i++)
		port_free(&generation->ports[i]);
	for (u32 i = 0; i < generation->fault_count; i++)
		fault_free(&generation->faults[i]);
	free(generation->ports);
	free(generation->faults);
}

void node_state_free(struct node_state *state)
{
	for (u32 i = 0; i < state->generation_count; i++)
		generation_free(&state->generations[i]);
	for (u32 i = 0; i < state->interface_count; i++) {
		free(state->interfaces[i].name);
		free(state->interfaces[i].unexpected);
		free(state->interfaces[i].reason);
		free(state->interfaces[i].tunnel_cause);
	}
	free(state->generations);
	free(state->interfaces);
	free(state->name);
	*state = (struct node_state){};
}

static int take_counters(struct nlmsghdr *reply, void *counters)
{
	*(json_t **)counters = counters_parse(reply, FTROUTE_A_STATS_COUNTER);
	return 0;
}

int kernel_counters(struct kernel *kernel, json_t **counters)
{
	*counters = NULL;
	return request_send(kernel, request_new(kernel, FTROUTE_CMD_STATS_GET, 0), take_counters,
			    counters);
}
