// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/memory.h"
#include "show/words.h"

/* A later module may know more states than this tool. */
#define NAME_OF(names, index) ((size_t)(index) < ARRAY_SIZE(names) ? (names)[index] : "unknown")

const char *state_name(enum ftroute_state state)
{
	static const char *const names[] = {
		[FTROUTE_STATE_UP] = "up",
		[FTROUTE_STATE_UNHEARD] = "unheard",
		[FTROUTE_STATE_SILENT] = "silent",
		[FTROUTE_STATE_GOODBYE] = "goodbye",
		[FTROUTE_STATE_ONE_WAY] = "one-way",
		[FTROUTE_STATE_HELD_DOWN] = "held-down",
		[FTROUTE_STATE_NO_GENERATION] = "no-generation",
		[FTROUTE_STATE_MISWIRED] = "miswired",
		[FTROUTE_STATE_NO_CARRIER] = "no-carrier",
		[FTROUTE_STATE_INTERFACE_DOWN] = "interface-down",
		[FTROUTE_STATE_INTERFACE_MISSING] = "interface-missing",
		[FTROUTE_STATE_INTERFACE_UNUSABLE] = "interface-unusable",
		[FTROUTE_STATE_DUPLICATE] = "duplicate",
	};

	return NAME_OF(names, state);
}

const char *port_state_name(const struct port_state *port)
{
	return port->suspicion ? "suspect" : port->drain ? "drained" : state_name(port->state);
}

const char *suspicion_name(enum ftroute_suspicion suspicion)
{
	static const char *const names[] = {
		[FTROUTE_SUSPICION_UNANSWERED] = "unanswered",
		[FTROUTE_SUSPICION_LARGE] = "large",
		[FTROUTE_SUSPICION_LOSSY] = "lossy",
	};

	return NAME_OF(names, suspicion);
}

const char *drain_name(enum ftroute_drain drain)
{
	static const char *const names[] = {
		[FTROUTE_DRAIN_NODE] = "node",
		[FTROUTE_DRAIN_REMOTE_NODE] = "remote-node",
		[FTROUTE_DRAIN_REMOTE_INTERFACE] = "remote-interface",
		[FTROUTE_DRAIN_INTERFACE] = "interface",
	};

	return NAME_OF(names, drain);
}

const char *cause_name(enum ftroute_cause cause)
{
	static const char *const names[] = {
		[FTROUTE_CAUSE_DEAD] = "dead",
		[FTROUTE_CAUSE_UNHEARD] = "unheard",
		[FTROUTE_CAUSE_NO_GENERATION] = "no-generation",
		[FTROUTE_CAUSE_DRAINED] = "drained",
		[FTROUTE_CAUSE_SUSPECT] = "suspect",
		[FTROUTE_CAUSE_NARROW] = "narrow",
	};

	return NAME_OF(names, cause);
}

const char *role_name(enum generation_role role)
{
	static const char *const names[] = {
		[FTROUTE_GENERATION_STATE_ACTIVE] = "active",
		[FTROUTE_GENERATION_STATE_STAGED] = "staged",
		[FTROUTE_GENERATION_STATE_PREVIOUS] = "previous",
		[FTROUTE_GENERATION_STATE_UNLOADED] = "unloaded",
	};

	return NAME_OF(names, role);
}

const char *fault_state_name(enum ftroute_fault_state state)
{
	static const char *const names[] = {
		[FTROUTE_FAULT_STATE_LEARNED] = "learned",
		[FTROUTE_FAULT_STATE_FORGOTTEN] = "forgotten",
		[FTROUTE_FAULT_STATE_AVOIDED] = "avoided",
		[FTROUTE_FAULT_STATE_ALLOWED] = "allowed",
	};

	return NAME_OF(names, state);
}

const char *span_text(u64 ms, char text[SPAN_BYTES])
{
	static const struct {
		const char *name;
		u64 ms;
	} units[] = {
		{ "days", 86400000 }, { "h", 3600000 }, { "min", 60000 }, { "s", 1000 }, { "ms", 1 },
	};
	size_t i = 0;

	while (i + 1 < ARRAY_SIZE(units) && ms < 2 * units[i].ms)
		i++;
	snprintf(text, SPAN_BYTES, "%llu %s", ms / units[i].ms, units[i].name);
	return text;
}

/* What is wrong with the interface itself, whoever is behind it. */
static char *local_problem(enum ftroute_state state, const char *interface, const char *reason)
{
	switch (state) {
	case FTROUTE_STATE_NO_CARRIER:
		return xasprintf("%s has no carrier", interface);
	case FTROUTE_STATE_INTERFACE_DOWN:
		return xasprintf("%s is down", interface);
	case FTROUTE_STATE_INTERFACE_MISSING:
		return xasprintf("%s does not exist; it is used once it appears", interface);
	case FTROUTE_STATE_INTERFACE_UNUSABLE:
		/* Older modules give no reason. */
		return xasprintf("%s is unusable: %s", interface,
				 reason ?: "it belongs to a bridge or the like, or is of the wrong type");
	default:
		return NULL;
	}
}

static char *narrow_problem(const struct port_state *port, u32 link_mtu)
{
	if (!link_mtu)
		return xasprintf("narrow MTU: the link carries only %u bytes", port->mtu);
	return xasprintf("narrow MTU: the link carries %u bytes, not %u; raise it at both ends, or compile with --mtu %u",
			 port->mtu, link_mtu, port->mtu);
}

static char *miswired_problem(const struct port_state *port, const char *interface)
{
	if (port->unexpected && strcmp(port->unexpected, port->neighbor) != 0)
		return xasprintf("miswired: %s leads to %s, not to %s", interface, port->unexpected,
				 port->neighbor);
	return xasprintf("miswired: %s takes %s for another of the parallel links", port->neighbor,
			 interface);
}

static char *duplicate_problem(const struct port_state *port)
{
	return xasprintf("duplicate node: a second machine on %s%s%s is also loaded as %s; the first is kept",
			 port->duplicate_on, port->duplicate_mac ? " at " : "",
			 port->duplicate_mac ?: "", port->neighbor);
}

static char *suspect_problem(const struct port_state *port)
{
	static const char effect[] = "it is used only where there is no other way";

	if (port->suspicion == FTROUTE_SUSPICION_LOSSY)
		return xasprintf("lossy: %.1f%% of the packets to %s are lost; %s",
				 port->loss_ppm / 1e4, port->neighbor, effect);
	if (port->suspicion == FTROUTE_SUSPICION_LARGE)
		return xasprintf("large packets to %s are lost, so check the MTU of the link's underlay; %s",
				 port->neighbor, effect);
	return xasprintf("data to %s is not answered, though its hellos are heard, so check for a filter or a tunnel's allowed addresses; %s",
			 port->neighbor, effect);
}

static char *state_problem(const struct port_state *port, u32 link_mtu)
{
	const char *interface = port->interface ?: "any interface";
	char span[SPAN_BYTES];

	switch (port->state) {
	case FTROUTE_STATE_UP:
		if (port->duplicate_on)
			return duplicate_problem(port);
		if (port->suspicion)
			return suspect_problem(port);
		return port->narrow ? narrow_problem(port, link_mtu) : NULL;
	case FTROUTE_STATE_UNHEARD:
		return xasprintf("missing neighbour: %s has not been heard on %s", port->neighbor,
				 interface);
	case FTROUTE_STATE_SILENT:
		return xasprintf("missing neighbour: the hellos of %s have stopped", port->neighbor);
	case FTROUTE_STATE_GOODBYE:
		return xasprintf("%s took its interface down, or unloaded", port->neighbor);
	case FTROUTE_STATE_ONE_WAY:
		return xasprintf("%s is heard, but does not hear this node", port->neighbor);
	case FTROUTE_STATE_HELD_DOWN:
		if (!port->hold_down_ms)
			return xasprintf("the link flaps, and %s holds it down", port->neighbor);
		return xasprintf("the link flaps, and is held down for another %s",
				 span_text(port->hold_down_ms, span));
	case FTROUTE_STATE_NO_GENERATION:
		return xasprintf("missing generation: %s has not loaded this NET file",
				 port->neighbor);
	case FTROUTE_STATE_MISWIRED:
		return miswired_problem(port, interface);
	case FTROUTE_STATE_DUPLICATE:
		return xasprintf("duplicate node: %s already has another machine that is loaded as this node",
				 port->neighbor);
	default:
		return local_problem(port->state, interface, port->reason) ?:
		       xstrdup("it carries no traffic");
	}
}

/* Frees @problem, unless it returns it. */
static char *with_cause(char *problem, const char *cause)
{
	char *both;

	if (!cause)
		return problem;
	both = xasprintf("%s; %s", problem, cause);
	free(problem);
	return both;
}

char *port_problem(const struct port_state *port, u32 link_mtu)
{
	return with_cause(state_problem(port, link_mtu), port->tunnel_cause);
}

char *interface_problem(const struct interface_state *interface)
{
	if (interface->state == FTROUTE_STATE_UP)
		return NULL;
	if (interface->state == FTROUTE_STATE_MISWIRED && interface->unexpected)
		return xasprintf("miswired: %s leads to %s, which does not belong there",
				 interface->name, interface->unexpected);
	return local_problem(interface->state, interface->name, interface->reason) ?:
	       with_cause(xasprintf("no neighbour is heard on %s", interface->name),
			  interface->tunnel_cause);
}

char *fault_title(const struct fault_state *fault)
{
	if (fault->ordinal)
		return xasprintf("%s -- %s#%u", fault->near, fault->far, fault->ordinal);
	return xasprintf("%s -- %s", fault->near, fault->far);
}

char *fault_cause_text(const struct fault_state *fault)
{
	if (fault->cause == FTROUTE_CAUSE_NO_GENERATION)
		return xasprintf("the link works, but %s lacks this generation", fault->far);
	if (fault->cause == FTROUTE_CAUSE_UNHEARD)
		return xasprintf("%s has not been heard on it", fault->far);
	return xstrdup(cause_name(fault->cause));
}

char *drains_text(const struct node_state *state)
{
	struct buffer text = {};
	char *sentence = NULL;

	if (state->drained)
		put_bytes(&text, "the node", strlen("the node"));
	for (u32 i = 0; i < state->interface_count; i++) {
		if (!state->interfaces[i].drained)
			continue;
		if (text.len)
			put_bytes(&text, ", ", strlen(", "));
		put_bytes(&text, state->interfaces[i].name, strlen(state->interfaces[i].name));
	}
	if (text.len)
		sentence = xasprintf("drained: %.*s", (int)text.len, (const char *)text.data);
	buffer_free(&text);
	return sentence;
}
