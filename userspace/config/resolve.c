// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <net/if.h>
#include <netlink/route/route.h>

#include "base/command.h"
#include "base/memory.h"
#include "config/resolve.h"
#include "graph/lookup.h"
#include "node/wireguard.h"

#define TABLE_NAMES		"/etc/iproute2/rt_tables"
#define DEFAULT_KEY_PATH	"/etc/ftroute/private.key"

struct resolver {
	struct load *load;
	const char *name;		/* of the node */
	struct ftr_table *table;
	struct attachment *attachments;
	struct lookup names;		/* by node; filled only for a list of peers */
	bool *is_peer;
};

typedef int item_fn(struct resolver *resolver, const char **list);

static int take_list(struct resolver *resolver, const char *list, item_fn *take)
{
	int status;

	do {
		status = take(resolver, &list);
	} while (!status && *list);
	return status;
}

static int check_interface(const char *name)
{
	if (!*name || strlen(name) >= IFNAMSIZ || strpbrk(name, "/: \t"))
		return fail(STATUS_INPUT, "'%.80s' cannot be the name of an interface", name);
	return 0;
}

static void attach(struct resolver *resolver, const char *interface, u16 port)
{
	struct load *load = resolver->load;

	for (u32 i = 0; i < load->attachment_count; i++)
		if (load->attachments[i].port == port &&
		    !strcmp(load->attachments[i].interface, interface))
			return;
	*array_push(resolver->attachments, load->attachment_count) =
		(struct attachment){ xstrdup(interface), port };
	load->attachments = resolver->attachments;
}

static bool is_tunnel(const struct resolver *resolver, u16 port)
{
	for (u32 i = 0; i < resolver->load->tunnels.count; i++)
		if (resolver->attachments[i].port == port)
			return true;
	return false;
}

static int pin(struct resolver *resolver, const char *interface, const char *neighbor)
{
	struct link_set links = {};
	int status = net_find_links(resolver->load->net, resolver->name, neighbor, &links);

	if (!status && links.count > 1)
		status = fail(STATUS_INPUT, "%u links lead to '%s'; pick one, as in %s=%s#1",
			      links.count, neighbor, interface, neighbor);
	for (u32 port = 0; !status && port < resolver->table->port_count; port++) {
		if (!link_set_has(&links, resolver->table->ports[port].link))
			continue;
		if (is_tunnel(resolver, port))
			status = fail(STATUS_INPUT,
				      "the link to '%s' is a tunnel, which 'load' makes; leave %s out",
				      neighbor, interface);
		attach(resolver, interface, port);
	}
	free(links.links);
	return status;
}

/* Splits @item at its first =. */
static int use_interface(struct resolver *resolver, char *item)
{
	char *neighbor = item;

	strsep(&neighbor, "=");
	if (check_interface(item))
		return STATUS_INPUT;
	if (neighbor)
		return pin(resolver, item, neighbor);
	attach(resolver, item, FTR_NO_PORT);
	return 0;
}

/* The quotes may enclose a whole list and not one item. take_peer() allows the same. */
static int take_interface(struct resolver *resolver, const char **list)
{
	char *item;
	int status = list_take(list, ",", &item);

	if (!status && item[strcspn(item, ",=")] == ',')
		status = take_list(resolver, item, take_interface);
	else if (!status)
		status = use_interface(resolver, item);
	free(item);
	return status;
}

static int attach_from_topology(struct resolver *resolver, u16 port)
{
	const struct ftr_port *about = &resolver->table->ports[port];
	const char *interface;
	struct link link;
	int status = net_link(resolver->load->net, about->link, &link);

	if (status)
		return status;
	interface = link.interface[link.end[1] == resolver->load->node];
	if (!interface)
		status = fail(STATUS_INPUT, "the topology names none for the link to '%.*s'",
			      (int)about->name.len, about->name.data);
	status = status ?: check_interface(interface);
	if (status)
		error_prefix("list the node's interfaces with --on ('on =' in a file)");
	else
		attach(resolver, interface, port);
	link_free(&link);
	return status;
}

/* Takes the longest run of comma-separated items that is a node's name, if there is one. */
static bool take_bare_name(const struct lookup *names, const char **list, u32 *node)
{
	const char *from = skip_blanks(*list), *end = from;
	bool found = false;

	do {
		u32 named;

		end = strchrnul(end, ',');
		named = lookup_find(names, from, trim_blanks(from, end) - from);
		if (named != NOT_FOUND) {
			found = true;
			*node = named;
			*list = end + !!*end;
		}
	} while (*end++ && end - from <= FTR_MAX_NAME);
	return found;
}

static int take_peer(struct resolver *resolver, const char **list)
{
	char *name;
	int status;
	u32 node;

	if (take_bare_name(&resolver->names, list, &node)) {
		resolver->is_peer[node] = true;
		return 0;
	}
	status = list_take(list, ",", &name);
	if (!status && !net_find_node(resolver->load->net, name, &node))
		resolver->is_peer[node] = true;
	else if (!status)
		status = strchr(name, ',') ? take_list(resolver, name, take_peer) : STATUS_INPUT;
	free(name);
	return status;
}

static int take_lists(struct resolver *resolver, const struct config *config, enum config_key key,
		      item_fn *take)
{
	const struct setting *setting = NULL;
	int status = 0;

	while (!status && (setting = config_next(config, key, setting)))
		status = setting_blame(setting, take_list(resolver, setting->value, take));
	return status;
}

static int resolve_interfaces(struct resolver *resolver, const struct config *config)
{
	int status = 0;

	if (config_next(config, CONFIG_ON, NULL))
		return take_lists(resolver, config, CONFIG_ON, take_interface);
	for (u32 port = 0; !status && port < resolver->table->port_count; port++)
		if (!is_tunnel(resolver, port))
			status = attach_from_topology(resolver, port);
	return status;
}

static int resolve_key(struct load *load, const struct config *config)
{
	const struct setting *setting = config_next(config, CONFIG_PRIVATE_KEY, NULL);
	const char *path = setting ? setting->value : DEFAULT_KEY_PATH;
	bool needed = false;
	int status;

	if (setting && may_hold_key(path))
		return setting_blame(setting, fail(STATUS_INPUT, KEY_IN_SETTING));
	for (u32 i = 0; i < load->tunnels.count; i++)
		needed |= load->tunnels.all[i].id.kind == TUNNEL_WIREGUARD;
	if (!needed)
		return 0;
	load->tunnels.key_path = realpath(path, NULL) ?: xstrdup(path);
	status = wireguard_read_key(&load->tunnels, load->private_key);
	return setting ? setting_blame(setting, status) : status;
}

/* The tunnels become the first attachments. */
static int resolve_tunnels(struct resolver *resolver, const struct config *config)
{
	struct load *load = resolver->load;
	struct tunnel_plan *plan = &load->tunnels;
	int status = 0;

	for (u32 port = 0; !status && port < resolver->table->port_count; port++) {
		struct link link;

		status = net_link(load->net, resolver->table->ports[port].link, &link);
		if (!status && link.tunnel.kind)
			status = tunnel_plan_add(plan, load->net, load->node, &link);
		if (!status && link.tunnel.kind)
			attach(resolver, plan->all[plan->count - 1].name, port);
		link_free(&link);
	}
	return status ?: resolve_key(load, config);
}

static int resolve_peers(struct resolver *resolver, const struct config *config)
{
	struct load *load = resolver->load;
	u32 nodes = net_summary(load->net)->params.nodes, *peers = NULL;
	const char *name;
	int status;

	if (!config_next(config, CONFIG_PEERS, NULL))
		return 0;
	for (u32 node = 0; node < nodes; node++) {
		status = net_name(load->net, node, &name);
		if (status)
			return status;
		lookup_add(&resolver->names, name, strlen(name), NULL);
	}
	resolver->is_peer = xcalloc(nodes, sizeof(*resolver->is_peer));
	status = take_lists(resolver, config, CONFIG_PEERS, take_peer);
	for (u32 node = 0; node < nodes; node++)
		if (resolver->is_peer[node])
			*array_push(peers, load->peer_count) = node;
	load->peers = peers;
	return status;
}

static int resolve_number(const struct config *config, enum config_key key, u32 least, u32 most,
			  u32 *result)
{
	const struct setting *setting = config_next(config, key, NULL);
	u64 number = 0;

	if (setting && parse_number("the value", setting->value, least, most, &number))
		return setting_blame(setting, STATUS_INPUT);
	*result = number;
	return 0;
}

static int resolve_polls(const struct config *config, enum polls *polls)
{
	const struct setting *setting = config_next(config, CONFIG_POLLS, NULL);

	if (!setting)
		return 0;
	*polls = strcasecmp(setting->value, "on") ? POLLS_OFF : POLLS_ON;
	if (*polls == POLLS_OFF && strcasecmp(setting->value, "off") != 0)
		return setting_blame(setting, fail(STATUS_INPUT, "expected on or off, not '%.80s'",
						   setting->value));
	return 0;
}

static int resolve_table(const struct config *config, u32 *table)
{
	const struct setting *setting = config_next(config, CONFIG_TABLE, NULL);
	int status = 0, named;

	if (!setting || isdigit((u8)*setting->value)) {
		status = resolve_number(config, CONFIG_TABLE, 1, U32_MAX, table);
	} else {
		named = rtnl_route_str2table(setting->value);
		if (named < 0 && !rtnl_route_read_table_names(TABLE_NAMES))
			named = rtnl_route_str2table(setting->value);
		if (named <= 0)
			return setting_blame(setting, fail(STATUS_INPUT,
							   "'%.80s' is not a number, nor a name in %s",
							   setting->value, TABLE_NAMES));
		*table = named;
	}
	if (!status && *table == RT_TABLE_LOCAL)
		return setting_blame(setting, fail(STATUS_INPUT, "the local table is the kernel's"));
	return status;
}

static int resolve_placement(const struct config *config, struct placement *placement)
{
	const struct setting *vrf = config_next(config, CONFIG_VRF, NULL);

	if (vrf && setting_blame(vrf, check_interface(vrf->value)))
		return STATUS_INPUT;
	snprintf(placement->vrf, sizeof(placement->vrf), "%s", vrf ? vrf->value : "");
	return resolve_table(config, &placement->table) ?:
	       resolve_number(config, CONFIG_METRIC, 1, U32_MAX, &placement->metric);
}

int config_resolve(const struct config *config, struct load *load)
{
	const struct setting *net = config_next(config, CONFIG_NET, NULL);
	const struct setting *node = config_next(config, CONFIG_NODE, NULL);
	struct resolver resolver = { .load = load, .name = node->value };
	int status;

	*load = (struct load){ .path = net->value };
	status = resolve_number(config, CONFIG_HELLO_INTERVAL, MIN_HELLO_MS, MAX_HELLO_MS,
				&load->hello_ms) ?:
		 resolve_number(config, CONFIG_HELLO_MULTIPLIER, MIN_MULTIPLIER, MAX_MULTIPLIER,
				&load->hello_multiplier) ?:
		 resolve_polls(config, &load->polls) ?:
		 resolve_placement(config, &load->placement) ?:
		 setting_blame(net, net_open(net->value, &load->net)) ?:
		 setting_blame(node, net_find_node(load->net, node->value, &load->node)) ?:
		 net_table(load->net, load->node, &resolver.table) ?:
		 resolve_tunnels(&resolver, config) ?:
		 resolve_interfaces(&resolver, config) ?:
		 resolve_peers(&resolver, config);
	free(resolver.table);
	free(resolver.is_peer);
	lookup_free(&resolver.names);
	return status;
}

void config_release(struct load *load)
{
	for (u32 i = 0; i < load->attachment_count; i++)
		free((char *)load->attachments[i].interface);
	free((struct attachment *)load->attachments);
	free((u32 *)load->peers);
	tunnel_plan_free(&load->tunnels);
	net_close(load->net);
}
