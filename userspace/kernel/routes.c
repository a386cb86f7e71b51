// SPDX-License-Identifier: GPL-2.0-only
#include <netlink/route/route.h>

#include "base/memory.h"
#include "graph/prefix.h"
#include "kernel/netlink.h"
#include "kernel/routes.h"

/* Above the usual ones, so that a route that somebody adds later wins, as an earlier one does. */
#define ROUTE_METRIC 4096
#define MAX_WARNINGS 10

struct route {
	struct prefix prefix;
	u8 gateway[16];
	u8 source[16];
	u32 metric;
	bool ours;
};

struct table {
	struct route *routes;	/* in the order of prefix_compare() */
	u32 count;
	int index;		/* of the device */
};

struct update {
	struct kernel *kernel;
	const struct device *device;
	struct table table;
	u8 source[2][16];	/* by whether it is IPv6 */
	u32 left_out;
	bool loud;
};

static void copy_address(u8 to[16], struct nl_addr *address)
{
	if (address)
		memcpy(to, nl_addr_get_binary_addr(address),
		       min_t(size_t, 16, nl_addr_get_len(address)));
}

static int take_route(struct nlmsghdr *reply, void *context)
{
	struct rtmsg *header = nlmsg_data(reply);
	struct table *table = context;
	struct rtnl_nexthop *hop;
	struct rtnl_route *parsed;
	struct route *route;
	int error;

	if ((header->rtm_family != AF_INET && header->rtm_family != AF_INET6) ||
	    header->rtm_table != RT_TABLE_MAIN || header->rtm_flags & RTM_F_CLONED)
		return 0;
	route = array_push(table->routes, table->count);
	route->prefix.family = header->rtm_family;
	route->prefix.len = header->rtm_dst_len;
	attribute_copy(route->prefix.address, sizeof(route->prefix.address),
		       nlmsg_find_attr(reply, sizeof(*header), RTA_DST));
	route->metric = attribute_number(nlmsg_find_attr(reply, sizeof(*header), RTA_PRIORITY));
	if (header->rtm_protocol != ROUTE_PROTOCOL || route->metric != ROUTE_METRIC)
		return 0;
	error = rtnl_route_parse(reply, &parsed);
	if (error)
		return fail(STATUS_SYSTEM, "cannot read a route: %s", nl_geterror(error));
	hop = rtnl_route_get_nnexthops(parsed) == 1 ? rtnl_route_nexthop_n(parsed, 0) : NULL;
	route->ours = hop && rtnl_route_nh_get_ifindex(hop) == table->index;
	if (route->ours) {
		copy_address(route->gateway, rtnl_route_nh_get_gateway(hop));
		copy_address(route->source, rtnl_route_get_pref_src(parsed));
	}
	rtnl_route_put(parsed);
	return 0;
}

static int read_table(struct kernel *kernel, int index, struct table *table)
{
	struct rtmsg all = {};
	int status;

	*table = (struct table){ .index = index };
	status = netlink_request(kernel->route,
				 netlink_message(RTM_GETROUTE, NLM_F_DUMP, &all, sizeof(all)),
				 take_route, table);
	if (table->count)
		qsort(table->routes, table->count, sizeof(*table->routes), prefix_compare);
	return status;
}

int routes_taken(struct kernel *kernel, int index, struct prefix **prefixes, u32 *count)
{
	struct table table;
	int status = read_table(kernel, index, &table);

	*prefixes = NULL;
	*count = 0;
	for (u32 i = 0; i < table.count; i++)
		if (!table.routes[i].ours)
			*array_push(*prefixes, *count) = table.routes[i].prefix;
	free(table.routes);
	return status;
}

/* NULL for all zeroes, unless it is a prefix's. */
static struct nl_addr *address_of(u8 family, const u8 bytes[16], bool optional)
{
	static const u8 none[16];

	if (optional && !memcmp(bytes, none, sizeof(none)))
		return NULL;
	return xcheck(nl_addr_build(family, bytes, family_bits(family) / 8));
}

static struct rtnl_route *describe(const struct route *route, int index)
{
	struct nl_addr *prefix = address_of(route->prefix.family, route->prefix.address, false);
	struct nl_addr *gateway = address_of(route->prefix.family, route->gateway, true);
	struct nl_addr *source = address_of(route->prefix.family, route->source, true);
	struct rtnl_nexthop *hop = xcheck(rtnl_route_nh_alloc());
	struct rtnl_route *object = xcheck(rtnl_route_alloc());

	nl_addr_set_prefixlen(prefix, route->prefix.len);
	rtnl_route_set_dst(object, prefix);
	rtnl_route_set_protocol(object, ROUTE_PROTOCOL);
	rtnl_route_set_priority(object, ROUTE_METRIC);
	rtnl_route_set_scope(object, gateway ? RT_SCOPE_UNIVERSE : RT_SCOPE_LINK);
	if (source)
		rtnl_route_set_pref_src(object, source);
	rtnl_route_nh_set_ifindex(hop, index);
	if (gateway) {
		rtnl_route_nh_set_gateway(hop, gateway);
		rtnl_route_set_flags(object, RTNH_F_ONLINK);
	}
	rtnl_route_add_nexthop(object, hop);
	nl_addr_put(prefix);
	nl_addr_put(gateway);
	nl_addr_put(source);
	return object;
}

static int change(struct update *update, int type, int flags, const struct route *route)
{
	struct rtnl_route *object = describe(route, update->device->index);
	struct nl_msg *request = xcheck(nlmsg_alloc_simple(type, flags));
	char text[PREFIX_TEXT_BYTES];
	int status;

	rtnl_route_build_msg(request, object);
	rtnl_route_put(object);
	status = netlink_request(update->kernel->route, request, NULL, NULL);
	if (status)
		error_prefix("cannot %s the route to %s", type == RTM_NEWROUTE ? "add" : "remove",
			     prefix_print(&route->prefix, text));
	return status;
}

/* Our route to @prefix, and the best of the others'. */
static void find_routes(const struct table *table, const struct prefix *prefix,
			const struct route **ours, const struct route **other)
{
	const struct route *route = NULL;

	*ours = NULL;
	*other = NULL;
	if (table->count)
		route = bsearch(prefix, table->routes, table->count, sizeof(*route), prefix_compare);
	if (!route)
		return;
	while (route > table->routes && !prefix_compare(route - 1, prefix))
		route--;
	for (; route < table->routes + table->count && !prefix_compare(route, prefix); route++) {
		if (route->ours)
			*ours = route;
		else if (!*other || route->metric < (*other)->metric)
			*other = route;
	}
}

static int install(struct update *update, const struct fib_entry *entry)
{
	struct route wanted = { .prefix = entry->prefix };
	const struct route *ours, *other;
	char text[PREFIX_TEXT_BYTES];

	memcpy(wanted.gateway, entry->gateway, sizeof(wanted.gateway));
	memcpy(wanted.source, update->source[entry->prefix.family == AF_INET6],
	       sizeof(wanted.source));
	find_routes(&update->table, &entry->prefix, &ours, &other);
	if (other && (!ours || other->metric <= ROUTE_METRIC)) {
		if (update->loud && update->left_out++ < MAX_WARNINGS)
			warning("%s already has a route that ftroute did not make, which stays in use; delete it and load again to use %s",
				prefix_print(&entry->prefix, text), DEVICE_NAME);
		/* Ours, if it is there, might not be the one that a replacement hits. */
		return ours ? change(update, RTM_DELROUTE, 0, ours) : 0;
	}
	if (!ours)
		return change(update, RTM_NEWROUTE, NLM_F_CREATE | NLM_F_EXCL, &wanted);
	if (memcmp(ours->gateway, wanted.gateway, sizeof(wanted.gateway)) != 0 ||
	    memcmp(ours->source, wanted.source, sizeof(wanted.source)) != 0)
		return change(update, RTM_NEWROUTE, NLM_F_REPLACE, &wanted);
	return 0;
}

int routes_install(struct kernel *kernel, const struct device *device, const struct fib *fib,
		   bool loud)
{
	struct update update = { .kernel = kernel, .device = device, .loud = loud };
	int status = read_table(kernel, device->index, &update.table);

	/* While an address is being changed, the device has two: send from the active one. */
	for (u32 i = 0; i < fib->count; i++) {
		const struct fib_entry *entry = &fib->entries[i];

		if (entry->kind == FIB_ADDRESS && !entry->staged)
			memcpy(update.source[entry->prefix.family == AF_INET6],
			       entry->prefix.address, sizeof(entry->prefix.address));
	}
	for (int kind = FIB_POOL; kind < FIB_KINDS; kind++)
		for (u32 i = 0; !status && i < fib->count; i++)
			if (fib->entries[i].kind == kind &&
			    (fib->entries[i].prefix.family == AF_INET || device->ipv6))
				status = install(&update, &fib->entries[i]);
	if (update.left_out > MAX_WARNINGS)
		warning("so do %u more prefixes", update.left_out - MAX_WARNINGS);
	free(update.table.routes);
	return status;
}

int routes_prune(struct kernel *kernel, const struct device *device, const struct fib *fib)
{
	struct update update = { .kernel = kernel, .device = device };
	int status = read_table(kernel, device->index, &update.table);

	for (u32 i = 0; !status && i < update.table.count; i++) {
		const struct route *route = &update.table.routes[i];
		const struct fib_entry *entry = fib_find(fib, &route->prefix);

		if (route->ours && (!entry || entry->kind < FIB_POOL))
			status = change(&update, RTM_DELROUTE, 0, route);
	}
	free(update.table.routes);
	return status;
}
