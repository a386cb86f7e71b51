// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>

#include "base/memory.h"
#include "show/objects.h"
#include "show/words.h"

static json_t *fingerprint_value(u64 fingerprint)
{
	return json_sprintf("%016llx", fingerprint);
}

static json_t *duplicate_value(const struct port_state *port)
{
	if (!port->duplicate_on)
		return json_null();
	return json_pack("{ss, ss?}", "interface", port->duplicate_on, "mac", port->duplicate_mac);
}

static json_t *address_value(int family, const void *address)
{
	char text[INET6_ADDRSTRLEN];

	return json_string(inet_ntop(family, address, text, sizeof(text)));
}

/* Frees @text. */
static json_t *problem_value(char *text)
{
	json_t *value = text ? json_string(text) : json_null();

	free(text);
	return value;
}

json_t *port_object(const struct port_state *port, u32 link_mtu)
{
	return json_pack("{so si ss ss? sb sb ss sI ss? si sb si si ss? so ss? ss? so? so? so}",
			 "generation", fingerprint_value(port->fingerprint),
			 "port", port->number,
			 "neighbor", port->neighbor,
			 "interface", port->interface,
			 "pinned", port->pinned,
			 "up", port->up,
			 "state", state_name(port->state),
			 "age_ms", (json_int_t)port->age_ms,
			 "mac", port->mac,
			 "mtu", port->mtu,
			 "narrow", port->narrow,
			 "flaps", port->flaps,
			 "hold_down_ms", port->hold_down_ms,
			 "stranger", port->unexpected,
			 "duplicate", duplicate_value(port),
			 "drain", drain_name(port->drain),
			 "suspicion", suspicion_name(port->suspicion),
			 "rtt_us", port->rtt_us ? json_integer(port->rtt_us) : NULL,
			 "loss_ppm", port->rtt_us ? json_integer(port->loss_ppm) : NULL,
			 "problem", problem_value(port_problem(port, link_mtu)));
}

json_t *fault_object(const struct fault_state *fault)
{
	return json_pack("{so, s[ss], si, ss, ss?, sI}",
			 "generation", fingerprint_value(fault->fingerprint),
			 "link", fault->near, fault->far,
			 "number", fault->link,
			 "state", fault_state_name(fault->state),
			 "cause", fault->avoided || fault->state == FTROUTE_FAULT_STATE_ALLOWED ?
				  NULL : cause_name(fault->cause),
			 "age_ms", (json_int_t)fault->age_ms);
}

json_t *generation_object(const struct generation_state *generation)
{
	return json_pack("{so, ss, sI, so, so, si, si, si, si, si, si}",
			 "generation", fingerprint_value(generation->fingerprint),
			 "state", role_name(generation->role),
			 "age_ms", (json_int_t)generation->age_ms,
			 "address6", address_value(AF_INET6, &generation->address6),
			 "address4", address_value(AF_INET, &generation->address4),
			 "nodes", generation->nodes,
			 "peers", generation->peers,
			 "table_bytes", generation->table_bytes,
			 "directory_bytes", generation->directory_bytes,
			 "link_mtu", generation->link_mtu,
			 "mtu", generation->mtu);
}

static json_t *interface_object(const struct interface_state *interface)
{
	return json_pack("{ss, ss, si, si, sb, ss?, so}",
			 "interface", interface->name,
			 "state", state_name(interface->state),
			 "mtu", interface->mtu,
			 "neighbors", interface->neighbors,
			 "drained", interface->drained,
			 "stranger", interface->unexpected,
			 "problem", problem_value(interface_problem(interface)));
}

static json_t *with_lists(json_t *object, const struct generation_state *generation)
{
	json_t *ports = json_array(), *faults = json_array();

	for (u32 i = 0; generation && i < generation->port_count; i++)
		json_array_append_new(ports, port_object(&generation->ports[i],
							 generation->link_mtu));
	for (u32 i = 0; generation && i < generation->fault_count; i++)
		json_array_append_new(faults, fault_object(&generation->faults[i]));
	json_object_set_new(object, "ports", ports);
	json_object_set_new(object, "faults", faults);
	return object;
}

json_t *node_object(const struct node_state *state)
{
	json_t *generations = json_array(), *interfaces = json_array();
	json_t *node = json_pack("{ss?, si, si, sb, sb, si}",
				 "node", state->name,
				 "hello_interval_ms", state->hello_ms,
				 "hello_multiplier", state->hello_multiplier,
				 "polls", !state->polls_off,
				 "drained", state->drained,
				 "held_packets", state->held_packets);

	for (u32 i = 0; i < state->generation_count; i++)
		json_array_append_new(generations,
				      with_lists(generation_object(&state->generations[i]),
						 &state->generations[i]));
	for (u32 i = 0; i < state->interface_count; i++)
		json_array_append_new(interfaces, interface_object(&state->interfaces[i]));
	with_lists(node, state->generations);
	json_object_set_new(node, "interfaces", interfaces);
	json_object_set_new(node, "generations", generations);
	return node;
}
