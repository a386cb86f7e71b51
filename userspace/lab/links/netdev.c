// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <linux/if.h>
#include <netlink/route/link.h>
#include <netlink/route/link/veth.h>
#include <stdio.h>
#include <unistd.h>

#include "base/memory.h"
#include "graph/prefix.h"
#include "lab/links/netdev.h"
#include "lab/system/netns.h"

#define PARKED_GROUP	126
#define MUTED_ALIAS	"muted"

int netdev_request(struct site *site, const char *interface, struct nl_msg *request,
		   netlink_reply_fn *reply, void *context)
{
	struct nl_sock *route;
	int status = site_route(site, &route), error = 0;

	if (status) {
		nlmsg_free(request);
	} else if (netlink_request(route, request, reply, context)) {
		error = errno;
		status = STATUS_SYSTEM;
		error_prefix("%s in %s", interface, site->netns);
	}
	errno = error;
	return status;
}

/* @built is what the libnl function that made @request returned. */
static int ask(struct site *site, const char *interface, int built, struct nl_msg *request,
	       netlink_reply_fn *reply, void *context)
{
	if (built < 0)
		return fail(STATUS_SYSTEM, "%s: %s", interface, nl_geterror(built));
	return netdev_request(site, interface, request, reply, context);
}

static void describe(struct nl_object *object, void *context)
{
	struct rtnl_link *link = (struct rtnl_link *)object;
	struct netdev *netdev = context;

	*netdev = (struct netdev){
		.present = true,
		.up = rtnl_link_get_flags(link) & IFF_UP,
		.carrier = rtnl_link_get_flags(link) & IFF_LOWER_UP,
		.node_muted = !strcmp(rtnl_link_get_ifalias(link) ?: "", MUTED_ALIAS),
		.parked = rtnl_link_get_group(link) == PARKED_GROUP,
		.index = rtnl_link_get_ifindex(link),
		.mtu = rtnl_link_get_mtu(link),
	};
	snprintf(netdev->qdisc, sizeof(netdev->qdisc), "%s", rtnl_link_get_qdisc(link) ?: "");
}

static int take_link(struct nlmsghdr *reply, void *context)
{
	struct nl_msg *message = nlmsg_convert(reply);
	int error = -NLE_NOMEM;

	if (message) {
		nlmsg_set_proto(message, NETLINK_ROUTE);
		error = nl_msg_parse(message, describe, context);
	}
	nlmsg_free(message);
	return error < 0 ? fail(STATUS_SYSTEM, "%s", nl_geterror(error)) : 0;
}

int netdev_read(struct site *site, const char *interface, struct netdev *netdev)
{
	struct nl_msg *request = NULL;
	int built = rtnl_link_build_get_request(0, interface, &request);

	*netdev = (struct netdev){};
	return netlink_excuse(ask(site, interface, built, request, take_link, netdev), ENODEV);
}

int netdev_need(struct site *site, const char *interface, struct netdev *netdev)
{
	int status = netdev_read(site, interface, netdev);

	if (!status && !netdev->present)
		return fail(STATUS_SYSTEM, "%s has no interface %s", site->netns, interface);
	return status;
}

/* Sends the attributes of @link, and frees it. Without flags this changes an interface. */
static int send_link(struct site *site, const char *interface, struct rtnl_link *link, int flags)
{
	struct nl_msg *request = NULL;
	int built;

	rtnl_link_set_name(link, interface);
	built = rtnl_link_build_add_request(link, flags, &request);
	rtnl_link_put(link);
	return ask(site, interface, built, request, NULL, NULL);
}

static void describe_end(struct rtnl_link *link, const struct cable *cable, unsigned int end,
			 u32 mtu)
{
	rtnl_link_set_name(link, cable->interface[end]);
	rtnl_link_set_ifindex(link, netdev_index(cable, end));
	rtnl_link_set_mtu(link, mtu);
	/* By default a veth has a pair of queues for each processor, all of them in sysfs. */
	rtnl_link_set_num_tx_queues(link, 1);
	rtnl_link_set_num_rx_queues(link, 1);
}

int netdev_create(const struct layout *layout, u32 link, u32 mtu)
{
	const struct cable *cable = &layout->cables[link];
	struct rtnl_link *near, *far;
	int netns, status;

	status = netns_open(layout_site(layout, link, 1)->netns, &netns);
	if (status)
		return status;
	near = xcheck(rtnl_link_veth_alloc());
	far = rtnl_link_veth_get_peer(near);
	describe_end(near, cable, 0, mtu);
	describe_end(far, cable, 1, mtu);
	rtnl_link_set_ns_fd(far, netns);
	status = send_link(layout_site(layout, link, 0), cable->interface[0], near,
			   NLM_F_CREATE | NLM_F_EXCL);
	rtnl_link_put(far);
	close(netns);
	return status;
}

int netdev_delete(struct site *site, const char *interface)
{
	struct rtnl_link *link = xcheck(rtnl_link_alloc());
	struct nl_msg *request = NULL;
	int built;

	rtnl_link_set_name(link, interface);
	built = rtnl_link_build_delete_request(link, &request);
	rtnl_link_put(link);
	return netlink_excuse(ask(site, interface, built, request, NULL, NULL), ENODEV);
}

int netdev_delete_all(struct site *site)
{
	struct nl_cache *links;
	struct nl_sock *route;
	int status = site_route(site, &route), error;

	if (status)
		return status;
	error = rtnl_link_alloc_cache(route, AF_UNSPEC, &links);
	if (error < 0)
		return fail(STATUS_SYSTEM, "%s: %s", site->netns, nl_geterror(error));
	for (struct nl_object *at = nl_cache_get_first(links); at; at = nl_cache_get_next(at)) {
		struct rtnl_link *link = (struct rtnl_link *)at;

		if (rtnl_link_is_veth(link) && rtnl_link_get_ifindex(link) >= FIRST_VETH_INDEX)
			status = status ?: netdev_delete(site, rtnl_link_get_name(link));
	}
	nl_cache_free(links);
	return status;
}

int netdev_switch(struct site *site, const char *interface, bool up, bool parked)
{
	struct rtnl_link *link = xcheck(rtnl_link_alloc());

	(up ? rtnl_link_set_flags : rtnl_link_unset_flags)(link, IFF_UP);
	rtnl_link_set_group(link, parked ? PARKED_GROUP : 0);
	return send_link(site, interface, link, 0);
}

int netdev_set_mtu(struct site *site, const char *interface, u32 mtu)
{
	struct rtnl_link *link = xcheck(rtnl_link_alloc());

	rtnl_link_set_mtu(link, mtu);
	return send_link(site, interface, link, 0);
}

int netdev_mark_muted(struct site *site, bool muted)
{
	struct rtnl_link *link = xcheck(rtnl_link_alloc());

	rtnl_link_set_ifalias(link, muted ? MUTED_ALIAS : "not " MUTED_ALIAS);
	return send_link(site, "lo", link, 0);
}

int netdev_add_address(struct site *site, const char *interface, int family, const void *address)
{
	struct ifaddrmsg header = { .ifa_family = family, .ifa_flags = IFA_F_NODAD,
				    .ifa_prefixlen = family_bits(family) };
	struct nl_msg *request;
	struct netdev netdev;
	int status = netdev_need(site, interface, &netdev);

	if (status)
		return status;
	header.ifa_index = netdev.index;
	request = netlink_message(RTM_NEWADDR, NLM_F_CREATE | NLM_F_REPLACE, &header,
				  sizeof(header));
	nla_put(request, IFA_LOCAL, header.ifa_prefixlen / 8, address);
	return netdev_request(site, interface, request, NULL, NULL);
}

int link_raise(const struct layout *layout, u32 link)
{
	int status = 0;

	for (unsigned int end = 0; !status && end < 2; end++) {
		struct site *site = layout_site(layout, link, end);
		struct netdev lo;

		status = netdev_read(site, "lo", &lo) ?:
			 netdev_switch(site, layout->cables[link].interface[end], !lo.parked,
				     lo.parked);
	}
	return status;
}
