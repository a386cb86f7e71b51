// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>

#include "ftroute.h"
#include "node/tunnel_device.h"
#include "node/wireguard.h"
#include "topology/text.h"

#include <linux/if_tunnel.h>
#include <linux/rtnetlink.h>

/* The attributes in which each family of tunnels describes itself; 0 for none. */
static const struct layout {
	const char *kinds;
	int remote[2];
	int local[2];
	int port;
	int lower;
	int mark;
} layouts[] = {
	{ "vxlan", { IFLA_VXLAN_GROUP, IFLA_VXLAN_GROUP6 }, { IFLA_VXLAN_LOCAL, IFLA_VXLAN_LOCAL6 },
	  IFLA_VXLAN_PORT, IFLA_VXLAN_LINK, 0 },
	{ "geneve", { IFLA_GENEVE_REMOTE, IFLA_GENEVE_REMOTE6 }, {}, IFLA_GENEVE_PORT, 0, 0 },
	{ "gre gretap erspan ip6gre ip6gretap ip6erspan", { IFLA_GRE_REMOTE }, { IFLA_GRE_LOCAL },
	  0, IFLA_GRE_LINK, IFLA_GRE_FWMARK },
	{ "sit ip6tnl", { IFLA_IPTUN_REMOTE }, { IFLA_IPTUN_LOCAL }, 0, IFLA_IPTUN_LINK,
	  IFLA_IPTUN_FWMARK },
};

static struct prefix address_in(const struct nlattr *data, const int types[2])
{
	const struct nlattr *found = attribute_within(data, types[0]) ?:
				     attribute_within(data, types[1]);
	struct prefix address = {};

	attribute_copy(address.address, sizeof(address.address), found);
	if (memcmp(address.address, &in6addr_any, sizeof(in6addr_any)) != 0) {
		address.family = nla_len(found) == sizeof(struct in_addr) ? AF_INET : AF_INET6;
		address.len = family_bits(address.family);
	}
	return address;
}

static struct outer outer_in(const struct nlattr *data, const struct layout *layout)
{
	return (struct outer){
		.remote = address_in(data, layout->remote),
		.local = address_in(data, layout->local),
		.port = ntohs(attribute_number(attribute_within(data, layout->port))),
		.lower = attribute_number(attribute_within(data, layout->lower)),
		.mark = attribute_number(attribute_within(data, layout->mark)),
	};
}

static struct nlattr *link_attribute(struct nlmsghdr *reply, int type)
{
	return nlmsg_find_attr(reply, sizeof(struct ifinfomsg), type);
}

void tunnel_device_parse(struct nlmsghdr *reply, struct tunnel_device *device)
{
	struct nlattr *info = link_attribute(reply, IFLA_LINKINFO);
	struct nlattr *data = attribute_within(info, IFLA_INFO_DATA);
	struct rtnl_link_stats64 stats;
	char kind[IF_NAMESIZE + 1] = {};

	*device = (struct tunnel_device){
		.index = ((struct ifinfomsg *)nlmsg_data(reply))->ifi_index,
	};
	attribute_copy(device->name, sizeof(device->name), link_attribute(reply, IFLA_IFNAME));
	attribute_copy(kind, sizeof(kind) - 1, attribute_within(info, IFLA_INFO_KIND));
	attribute_copy(&stats, sizeof(stats), link_attribute(reply, IFLA_STATS64));
	device->received = stats.rx_packets;
	device->wireguard = !strcmp(kind, "wireguard");
	device->ours = starts_with(device->name, TUNNEL_PREFIX) &&
		       attribute_number(link_attribute(reply, IFLA_GROUP)) == TUNNEL_GROUP;
	if (link_attribute(reply, IFLA_LINK_NETNSID))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
		if (is_among(kind, layouts[i].kinds))
			device->outer = outer_in(data, &layouts[i]);
}

static int take_device(struct nlmsghdr *reply, void *context)
{
	tunnel_device_parse(reply, context);
	return 0;
}

/*
 * A WireGuard interface that was moved here sends from the namespace in which it was made. Only
 * the absence of its socket shows that.
 */
static bool has_socket_here(u16 port)
{
	FILE *sockets = fopen("/proc/thread-self/net/udp", "re");
	char line[256], wanted[sizeof(": 00000000:FFFF ")];
	bool found = false;

	if (!sockets)
		return false;
	snprintf(wanted, sizeof(wanted), ": 00000000:%04X ", port);
	while (!found && fgets(line, sizeof(line), sockets))
		found = strstr(line, wanted);
	fclose(sockets);
	return found;
}

int tunnel_device_read(struct kernel *kernel, const char *name, struct tunnel_device *device)
{
	struct ifinfomsg link = {};
	struct nl_msg *request = netlink_message(RTM_GETLINK, 0, &link, sizeof(link));
	struct wireguard state;
	int status;

	*device = (struct tunnel_device){};
	nla_put_string(request, IFLA_IFNAME, name);
	status = netlink_request(kernel->route, request, take_device, device);
	status = netlink_excuse(status, ENODEV);
	if (status || !device->wireguard)
		return status;
	status = netlink_excuse(wireguard_get(kernel, device->index, &state), EPERM);
	if (!status && state.peer_count && (device->ours || has_socket_here(state.port)))
		device->outer = (struct outer){
			.remote = state.peer.address,
			.port = state.peer_port,
			.mark = state.mark,
		};
	return status;
}

struct outer outer_of(const struct tunnel *tunnel)
{
	return (struct outer){
		.remote = tunnel->remote.address,
		.port = tunnel->id.port,
		.mark = tunnel->id.kind == TUNNEL_WIREGUARD ? FTROUTE_TUNNEL_MARK : 0,
	};
}

static int take_route(struct nlmsghdr *reply, void *context)
{
	const int skipped = sizeof(struct rtmsg);
	struct nlattr *metrics = nlmsg_find_attr(reply, skipped, RTA_METRICS);

	*(struct outer_route *)context = (struct outer_route){
		.index = attribute_number(nlmsg_find_attr(reply, skipped, RTA_OIF)),
		.table = attribute_number(nlmsg_find_attr(reply, skipped, RTA_TABLE)),
		.mtu = attribute_number(attribute_within(metrics, RTAX_MTU)),
	};
	return 0;
}

struct outer_route outer_route(struct kernel *kernel, const struct outer *outer)
{
	struct rtmsg header = {
		.rtm_family = outer->remote.family,
		.rtm_dst_len = outer->remote.len,
		.rtm_src_len = outer->local.len,
		.rtm_flags = outer->remote.family == AF_INET ? RTM_F_LOOKUP_TABLE : 0,
	};
	struct nl_msg *request = netlink_message(RTM_GETROUTE, 0, &header, sizeof(header));
	struct outer_route route = {};

	nla_put(request, RTA_DST, outer->remote.len / 8, outer->remote.address);
	if (outer->local.family)
		nla_put(request, RTA_SRC, outer->local.len / 8, outer->local.address);
	if (outer->port) {
		nla_put_u8(request, RTA_IP_PROTO, IPPROTO_UDP);
		nla_put_u16(request, RTA_DPORT, htons(outer->port));
	}
	nla_put_u32(request, RTA_OIF, outer->lower);
	nla_put_u32(request, RTA_MARK, outer->mark);
	/* Each kind of route that rejects packets has an errno of its own. */
	if (netlink_request(kernel->route, request, take_route, &route))
		error_clear();
	return route;
}
