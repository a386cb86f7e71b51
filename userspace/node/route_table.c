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

/* The table of a VRF also holds what the main table leaves to the local one. */
static bool is_local(const struct rtmsg *header)
{
	return header->rtm_type == RTN_LOCAL || header->rtm_type == RTN_BROADCAST ||
	       header->rtm_type == RTN_ANYCAST || header->rtm_type == RTN_MULTICAST;
}

static int recognise(struct nlmsghdr *reply, int index, struct route *route)
{
	struct rtnl_nexthop *hop;
	struct rtnl_route *parsed;
	int error = rtnl_route_parse(reply, &parsed);

	if (error)
		return fail(STATUS_SYSTEM, "cannot read a route: %s", nl_geterror(error));
	hop = rtnl_route_get_nnexthops(parsed) == 1 ? rtnl_route_nexthop_n(parsed, 0) : NULL;
	route->ours = hop && rtnl_route_nh_get_ifindex(hop) == index;
	if (route->ours) {
		copy_address(route->gateway, rtnl_route_nh_get_gateway(hop));
		copy_address(route->source, rtnl_route_get_pref_src(parsed));
	}
	rtnl_route_put(parsed);
	return 0;
}

static int take_route(struct nlmsghdr *reply, void *context)
{
	struct rtmsg *header = nlmsg_data(reply);
	struct route_table *table = context;
	struct route route = {
		.prefix = { .family = header->rtm_family, .len = header->rtm_dst_len },
		.table = attribute_number(nlmsg_find_attr(reply, sizeof(*header), RTA_TABLE)),
		.metric = attribute_number(nlmsg_find_attr(reply, sizeof(*header), RTA_PRIORITY)),
		.unicast = header->rtm_type == RTN_UNICAST,
	};

	if ((header->rtm_family != AF_INET && header->rtm_family != AF_INET6) ||
	    is_local(header) || header->rtm_flags & RTM_F_CLONED)
		return 0;
	attribute_copy(route.prefix.address, sizeof(route.prefix.address),
		       nlmsg_find_attr(reply, sizeof(*header), RTA_DST));
	route.into_device = table->target.index && table->target.index ==
			    (int)attribute_number(nlmsg_find_attr(reply, sizeof(*header), RTA_OIF));
	if (header->rtm_protocol == ROUTE_PROTOCOL && recognise(reply, table->target.index, &route))
		return STATUS_SYSTEM;
	if (route.ours || route.table == table->target.table)
		*array_push(table->routes, table->count) = route;
	return 0;
}

int route_table_read(struct kernel *kernel, const struct route_target *target,
		     struct route_table *table)
{
	struct rtmsg all = {};
	int status;

	*table = (struct route_table){ .target = *target };
	status = netlink_dump(kernel->route, netlink_message(RTM_GETROUTE, 0, &all, sizeof(all)),
			      take_route, table);
	if (table->count)
		qsort(table->routes, table->count, sizeof(*table->routes), prefix_compare);
	return status;
}

bool route_is_placed(const struct route_table *table, const struct route *route)
{
	return route->ours && route->table == table->target.table &&
	       route->metric == table->target.metric;
}

/*
 * A prefix that somebody else routed first is left to them. A default route stands beside theirs,
 * but takes its place only if the user chose the metric, since it may be the way to log in.
 */
static bool must_yield(const struct route_target *target, const struct route *other, bool installed)
{
	if (other->prefix.len)
		return !installed || other->metric < target->metric;
	return !installed && !target->metric_given && other->unicast &&
	       other->metric > target->metric;
}

struct route_match route_table_find(const struct route_table *table, const struct prefix *prefix)
{
	const struct route *route = NULL;
	struct route_match match = {};
	bool installed = false;

	if (table->count)
		route = bsearch(prefix, table->routes, table->count, sizeof(*route),
				prefix_compare);
	if (!route)
		return match;
	while (route > table->routes && !prefix_compare(route - 1, prefix))
		route--;
	for (; route < table->routes + table->count && !prefix_compare(route, prefix); route++) {
		if (route_is_placed(table, route))
			match.ours = route;
		if (route->ours) {
			installed |= route->table == table->target.table;
			continue;
		}
		/* At the same metric, a replacement of ours could hit the other route instead. */
		match.yields |= route->metric == table->target.metric;
		if (!match.other || route->metric < match.other->metric)
			match.other = route;
	}
	match.yields |= match.other && must_yield(&table->target, match.other, installed);
	return match;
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
	rtnl_route_set_table(object, route->table);
	rtnl_route_set_priority(object, route->metric);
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
