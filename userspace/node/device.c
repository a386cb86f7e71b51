// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <net/if.h>
#include <netinet/in.h>

#include <linux/ipv6.h>
#include <linux/netconf.h>
#include <linux/rtnetlink.h>

#include "base/memory.h"
#include "graph/prefix.h"
#include "node/device.h"

#define RP_FILTER_STRICT 1

struct addresses {
	int index;
	bool only_ours;
	struct prefix *list;
	u32 count;
};

struct settings {
	bool forwarding;
	u32 rp_filter;
};

static int take_link(struct nlmsghdr *reply, void *context)
{
	struct ifinfomsg *link = nlmsg_data(reply);
	struct nlattr *families = nlmsg_find_attr(reply, sizeof(*link), IFLA_AF_SPEC);
	struct nlattr *ipv6 = attribute_within(attribute_within(families, AF_INET6),
					       IFLA_INET6_CONF);
	struct nlattr *info = nlmsg_find_attr(reply, sizeof(*link), IFLA_LINKINFO);
	struct nlattr *kind = attribute_within(info, IFLA_INFO_KIND);
	struct nlattr *data = attribute_within(info, IFLA_INFO_DATA);
	u32 settings[DEVCONF_DISABLE_IPV6 + 1];
	struct device *device = context;

	attribute_copy(settings, sizeof(settings), ipv6);
	device->index = link->ifi_index;
	device->master = attribute_number(nlmsg_find_attr(reply, sizeof(*link), IFLA_MASTER));
	device->mtu = attribute_number(nlmsg_find_attr(reply, sizeof(*link), IFLA_MTU));
	attribute_copy(device->name, sizeof(device->name),
		       nlmsg_find_attr(reply, sizeof(*link), IFLA_IFNAME));
	if (kind && !nla_strcmp(kind, "vrf"))
		device->vrf_table = attribute_number(attribute_within(data, IFLA_VRF_TABLE));
	device->up = link->ifi_flags & IFF_UP;
	device->ipv6 = ipv6 && !settings[DEVCONF_DISABLE_IPV6];
	return 0;
}

int device_find(struct kernel *kernel, const char *name, int index, struct device *device)
{
	struct ifinfomsg link = { .ifi_index = index };
	struct nl_msg *request = netlink_message(RTM_GETLINK, 0, &link, sizeof(link));

	*device = (struct device){};
	if (name)
		nla_put_string(request, IFLA_IFNAME, name);
	return netlink_excuse(netlink_request(kernel->route, request, take_link, device), ENODEV);
}

int device_set_up(struct kernel *kernel, const struct device *device)
{
	struct ifinfomsg link = {
		.ifi_index = device->index,
		.ifi_flags = IFF_UP,
		.ifi_change = IFF_UP,
	};

	if (device->up)
		return 0;
	return netlink_request(kernel->route, netlink_message(RTM_SETLINK, 0, &link, sizeof(link)),
			       NULL, NULL);
}

int device_set_master(struct kernel *kernel, const struct device *device, int master)
{
	struct ifinfomsg link = { .ifi_index = device->index };
	struct nl_msg *request;

	if (device->master == master)
		return 0;
	request = netlink_message(RTM_SETLINK, 0, &link, sizeof(link));
	nla_put_u32(request, IFLA_MASTER, master);
	return netlink_request(kernel->route, request, NULL, NULL);
}

void device_record(struct buffer *requests, struct nl_msg *request)
{
	put_bytes(requests, nlmsg_hdr(request), NLMSG_ALIGN(nlmsg_hdr(request)->nlmsg_len));
	nlmsg_free(request);
}

static struct nl_msg *address_request(const struct device *device, int type,
				      const struct prefix *address)
{
	struct ifaddrmsg header = {
		.ifa_family = address->family,
		.ifa_prefixlen = address->len,
		.ifa_index = device->index,
	};
	struct nl_msg *request = netlink_message(type, 0, &header, sizeof(header));

	nla_put(request, IFA_LOCAL, address->len / 8, address->address);
	nla_put_u32(request, IFA_FLAGS, IFA_F_NODAD | IFA_F_NOPREFIXROUTE);
	nla_put_u8(request, IFA_PROTO, ROUTE_PROTOCOL);
	return request;
}

static int change_address(struct kernel *kernel, const struct device *device, int type,
			  const struct prefix *address)
{
	struct nl_msg *request = address_request(device, type, address);
	int status = netlink_excuse(netlink_request(kernel->route, request, NULL, NULL), EEXIST);
	char text[PREFIX_TEXT_BYTES];

	if (status)
		error_prefix("cannot %s the address %s", type == RTM_NEWADDR ? "add" : "remove",
			     prefix_print(address, text));
	return status;
}

int device_add_addresses(struct kernel *kernel, const struct device *device,
			 const struct route_plan *plan, struct buffer *requests)
{
	int status = 0;

	for (u32 i = 0; !status && i < plan->count; i++) {
		const struct plan_entry *entry = &plan->entries[i];

		if (entry->kind != PLAN_ADDRESS)
			continue;
		device_record(requests, address_request(device, RTM_NEWADDR, &entry->prefix));
		if (device_carries(device, &entry->prefix))
			status = change_address(kernel, device, RTM_NEWADDR, &entry->prefix);
	}
	return status;
}

static int take_address(struct nlmsghdr *reply, void *context)
{
	struct ifaddrmsg *header = nlmsg_data(reply);
	struct nlattr *protocol = nlmsg_find_attr(reply, sizeof(*header), IFA_PROTO);
	struct addresses *addresses = context;
	struct prefix *address;

	if ((int)header->ifa_index != addresses->index ||
	    (addresses->only_ours && attribute_number(protocol) != ROUTE_PROTOCOL))
		return 0;
	address = array_push(addresses->list, addresses->count);
	address->family = header->ifa_family;
	address->len = header->ifa_prefixlen;
	attribute_copy(address->address, sizeof(address->address),
		       nlmsg_find_attr(reply, sizeof(*header), IFA_ADDRESS));
	return 0;
}

static int read_addresses(struct kernel *kernel, struct addresses *addresses)
{
	struct ifaddrmsg all = {};

	return netlink_dump(kernel->route, netlink_message(RTM_GETADDR, 0, &all, sizeof(all)),
			    take_address, addresses);
}

int device_addresses(struct kernel *kernel, const struct device *device, struct prefix **list,
		     u32 *count)
{
	struct addresses addresses = { .index = device->index };
	int status = read_addresses(kernel, &addresses);

	*list = addresses.list;
	*count = addresses.count;
	return status;
}

int device_prune_addresses(struct kernel *kernel, const struct device *device,
			   const struct route_plan *plan)
{
	struct addresses addresses = { .index = device->index, .only_ours = true };
	int status = read_addresses(kernel, &addresses);

	for (u32 i = 0; !status && i < addresses.count; i++) {
		const struct plan_entry *entry = route_plan_find(plan, &addresses.list[i]);

		if (!entry || entry->kind != PLAN_ADDRESS)
			status = change_address(kernel, device, RTM_DELADDR, &addresses.list[i]);
	}
	free(addresses.list);
	return status;
}

static int take_settings(struct nlmsghdr *reply, void *context)
{
	struct settings *settings = context;
	const int skipped = sizeof(struct netconfmsg);

	settings->forwarding = attribute_number(nlmsg_find_attr(reply, skipped,
								NETCONFA_FORWARDING));
	settings->rp_filter = attribute_number(nlmsg_find_attr(reply, skipped, NETCONFA_RP_FILTER));
	return 0;
}

/* Through netlink, since /proc/sys shows the namespace of the caller, not of the connection. */
static int read_settings(struct kernel *kernel, u8 family, int index, struct settings *settings)
{
	struct netconfmsg header = { .ncm_family = family };
	struct nl_msg *request = netlink_message(RTM_GETNETCONF, 0, &header, sizeof(header));

	nla_put_s32(request, NETCONFA_IFINDEX, index);
	return netlink_request(kernel->route, request, take_settings, settings);
}

static void check_forwarding(const struct route_plan *plan, u8 family, const char *setting)
{
	char text[PREFIX_TEXT_BYTES];

	for (u32 i = 0; i < plan->count; i++) {
		const struct plan_entry *entry = &plan->entries[i];
		/* A shared host address is most likely a service on the node itself. */
		bool behind = entry->kind == PLAN_BEHIND ||
			      (entry->kind == PLAN_STANDBY &&
			       entry->prefix.len < family_bits(family));

		if (behind && entry->prefix.family == family) {
			warning("forwarding is off, so hosts in %s are cut off; run 'sysctl -w %s=1'",
				prefix_print(&entry->prefix, text), setting);
			return;
		}
	}
}

int device_check_settings(struct kernel *kernel, const struct device *device,
			  const struct route_plan *plan)
{
	struct settings all = {}, own = {}, ipv6 = {};
	int status = read_settings(kernel, AF_INET, NETCONFA_IFINDEX_ALL, &all) ?:
		     read_settings(kernel, AF_INET, device->index, &own);

	if (!status && device->ipv6)
		status = read_settings(kernel, AF_INET6, NETCONFA_IFINDEX_ALL, &ipv6);
	if (status)
		return status;
	if (!own.forwarding)
		check_forwarding(plan, AF_INET, !all.forwarding ? "net.ipv4.ip_forward" :
				 "net.ipv4.conf." DEVICE_NAME ".forwarding");
	if (max_t(u32, all.rp_filter, own.rp_filter) == RP_FILTER_STRICT)
		warning("strict rp_filter drops IPv4 whose source is not routed into %s; run 'sysctl -w net.ipv4.conf.%s.rp_filter=2'",
			DEVICE_NAME, DEVICE_NAME);
	if (!device->ipv6)
		warning("IPv6 is disabled, so only IPv4 is routed; run 'sysctl -w net.ipv6.conf.%s.disable_ipv6=0'",
			DEVICE_NAME);
	else if (!ipv6.forwarding)
		check_forwarding(plan, AF_INET6, "net.ipv6.conf.all.forwarding");
	return 0;
}
