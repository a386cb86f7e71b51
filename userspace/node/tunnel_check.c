// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "node/notes.h"
#include "node/tunnel_check.h"
#include "node/tunnel_device.h"
#include "node/wireguard.h"
#include "topology/text.h"

/* Only root may see a tunnel's keys. For other users they are taken to be right. */
static bool has_wrong_key(struct kernel *kernel, const struct tunnel_device *device,
			  const struct tunnel_plan *plan, const struct tunnel *tunnel)
{
	struct wireguard state;

	return tunnel && device->wireguard && !wireguard_get(kernel, device->index, &state) &&
	       !wireguard_has_keys(&state, plan, tunnel);
}

/* WireGuard answers no stranger, so a wrong key at the far end looks just like a filter. */
static char *blame_far_end(const struct tunnel_device *device, const char *remote)
{
	char *path = device->outer.port ? xasprintf("UDP port %u", device->outer.port) :
					  xstrdup("the path");
	char *text;

	if (!device->wireguard)
		text = xasprintf("%s is filtered, or %s is down or not loaded", path, remote);
	else if (device->received)
		text = xasprintf("WireGuard has worked before, so %s is filtered, or %s is down or now has a wrong key",
				 path, remote);
	else
		text = xasprintf("no WireGuard handshake has succeeded, and the likely cause is a wrong key, unless %s is not loaded or %s is filtered",
				 remote, path);
	free(path);
	return text;
}

static char *diagnose(struct kernel *kernel, int index, const struct tunnel_plan *plan,
		      struct tunnel_device *device)
{
	const struct tunnel *tunnel = tunnel_plan_find(plan, device->name);
	char remote[PREFIX_TEXT_BYTES];
	struct outer_route route;

	if (has_wrong_key(kernel, device, plan, tunnel))
		return xasprintf("%s has a wrong key, not that of the NET file; load the node again",
				 device->name);
	if (tunnel && !device->outer.remote.family)
		device->outer = outer_of(tunnel);
	if (!device->outer.remote.family)
		return blame_far_end(device, "the far end");
	address_print(&device->outer.remote, remote);
	route = outer_route(kernel, &device->outer);
	if (!route.index)
		return xasprintf("the underlay has no route to %s", remote);
	if (route.index == index)
		return xasprintf("the tunnel loops, since the route to %s leads into %s", remote,
				 DEVICE_NAME);
	return blame_far_end(device, remote);
}

/* Returns NULL if @interface is not a tunnel. */
static char *cause_on(struct kernel *kernel, const struct node_state *state,
		      const struct tunnel_plan *plan, const char *interface)
{
	struct tunnel_device device;

	if (tunnel_device_read(kernel, interface, &device))
		return NULL;
	if (!device.index && tunnel_plan_find(plan, interface))
		return xstrdup("load the node again to make this tunnel");
	if (!device.wireguard && !device.outer.remote.family)
		return NULL;
	return diagnose(kernel, state->ifindex, plan, &device);
}

static bool is_unanswered(enum ftroute_state state)
{
	return state == FTROUTE_STATE_UNHEARD || state == FTROUTE_STATE_SILENT ||
	       state == FTROUTE_STATE_ONE_WAY || state == FTROUTE_STATE_INTERFACE_MISSING;
}

static void diagnose_ports(struct kernel *kernel, const struct node_state *state,
			   struct generation_state *generation)
{
	struct route_plan plan = {};
	bool has_plan = false;

	for (u32 i = 0; i < generation->port_count; i++) {
		struct port_state *port = &generation->ports[i];

		if (!port->interface || !is_unanswered(port->state))
			continue;
		if (!has_plan && starts_with(port->interface, TUNNEL_PREFIX)) {
			kernel_route_plan(kernel, generation->fingerprint, &plan);
			has_plan = true;
		}
		port->tunnel_cause = cause_on(kernel, state, &plan.tunnels, port->interface);
	}
	route_plan_free(&plan);
}

void tunnels_diagnose(struct kernel *kernel, struct node_state *state)
{
	for (u32 i = 0; i < state->generation_count; i++)
		diagnose_ports(kernel, state, &state->generations[i]);
	/* A port has no interface until its neighbour is heard, unless it is pinned as ours are. */
	for (u32 i = 0; i < state->interface_count; i++) {
		struct interface_state *interface = &state->interfaces[i];

		if (interface->state == FTROUTE_STATE_UNHEARD &&
		    !starts_with(interface->name, TUNNEL_PREFIX))
			interface->tunnel_cause = cause_on(kernel, state, &(struct tunnel_plan){},
							   interface->name);
	}
	error_clear();
}
