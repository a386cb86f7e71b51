// SPDX-License-Identifier: GPL-2.0-only
#include <netlink/route/route.h>

#include "base/memory.h"
#include "graph/prefix.h"
#include "node/netlink.h"
#include "node/route_table.h"

static void copy_address(u8 to[16], struct nl_addr *address)
{
	if (address)
		memcpy(to, nl_addr_get_binary_addr(address),
		       min_t(size_t, 16, nl_addr_get_len(address)));
}

static int take_route(struct nlmsghdr *reply, void *context)
{
	struct rtmsg *header = nlmsg_data(reply);
	struct route_table *table = context;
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

int route_table_read(struct kernel *kernel, int index, struct route_table *table)
{
	struct rtmsg all = {};
	int status;

	*table = (struct route_table){ .index = index };
	status = netlink_dump(kernel->route, netlink_message(RTM_GETROUTE, 0, &all, sizeof(all)),
			      take_route, table);
	if (table->count)
		qsort(table->routes, table->count, sizeof(*table->routes), prefix_compare);
	return status;
}

void route_table_find(const struct route_table *table, const struct prefix *prefix,
		      const struct route **ours, const struct route **other)
{
	const struct route *route = NULL;

	*ours = NULL;
	*other = NULL;
	if (table->count)
		route = bsearch(prefix, table->routes, table->count, sizeof(*route),
				prefix_compare);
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

/* Returns NULL if the address is @optional and all zeroes. */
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

struct nl_msg *route_request(int index, int type, int flags, const struct route *route)
{
	struct nl_msg *request = xcheck(nlmsg_alloc_simple(type, flags));
	struct rtnl_route *object = describe(route, index);

	rtnl_route_build_msg(request, object);
	rtnl_route_put(object);
	return request;
}
