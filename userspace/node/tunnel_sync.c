// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <linux/rtnetlink.h>
#include <net/ethernet.h>

#include "base/memory.h"
#include "core/hash.h"
#include "node/notes.h"
#include "node/tunnel_device.h"
#include "node/tunnel_sync.h"
#include "node/wireguard.h"

#define MAC_LOCAL_UNICAST 0x02

struct making {
	struct kernel *kernel;
	const struct node_state *state;
	const struct tunnel_plan *plan;
	const u8 *private_key;		/* NULL until it is needed */
	u8 key_from_file[KEY_BYTES];
};

struct device_list {
	struct tunnel_device *all;
	u32 count;
};

static struct nl_msg *link_request(int type, int flags, const char *name)
{
	struct ifinfomsg link = {};
	struct nl_msg *request = netlink_message(type, flags, &link, sizeof(link));

	nla_put_string(request, IFLA_IFNAME, name);
	return request;
}

static int remove_tunnel(struct kernel *kernel, const char *name)
{
	int status = netlink_request(kernel->route, link_request(RTM_DELLINK, 0, name), NULL, NULL);

	status = netlink_excuse(status, ENODEV);
	if (status)
		error_prefix("cannot remove the tunnel %s", name);
	return status;
}

/*
 * Neighbours know a node by its MAC address. So that stays the same when the tunnel is made again,
 * and udev, which replaces random addresses, leaves it alone.
 */
static void put_mac(struct nl_msg *request, const struct tunnel *tunnel)
{
	u64 hash = ftr_hash_bytes(tunnel->id.vni, &tunnel->remote.address, sizeof(struct prefix));
	u8 mac[ETHER_ADDR_LEN] = { MAC_LOCAL_UNICAST };

	memcpy(mac + 1, &hash, sizeof(mac) - 1);
	nla_put(request, IFLA_ADDRESS, sizeof(mac), mac);
}

/* It has no local address, since behind a cloud's NAT a machine does not hold its own. */
static void put_vxlan(struct nl_msg *request, const struct tunnel *tunnel)
{
	struct nlattr *data = nla_nest_start(request, IFLA_INFO_DATA);
	const struct prefix *remote = &tunnel->remote.address;

	nla_put_u32(request, IFLA_VXLAN_ID, tunnel->id.vni);
	nla_put(request, remote->family == AF_INET ? IFLA_VXLAN_GROUP : IFLA_VXLAN_GROUP6,
		family_bits(remote->family) / 8, remote->address);
	nla_put_u16(request, IFLA_VXLAN_PORT, htons(tunnel->id.port));
	nla_put_u8(request, IFLA_VXLAN_LEARNING, 0);
	nla_nest_end(request, data);
}

/* Without a link-local address, the stack neither solicits nor answers on the tunnel. */
static int forgo_link_local(struct kernel *kernel, const char *name)
{
	struct nl_msg *request = link_request(RTM_SETLINK, 0, name);
	struct nlattr *families = nla_nest_start(request, IFLA_AF_SPEC);
	struct nlattr *ipv6 = nla_nest_start(request, AF_INET6);

	nla_put_u8(request, IFLA_INET6_ADDR_GEN_MODE, IN6_ADDR_GEN_MODE_NONE);
	nla_nest_end(request, ipv6);
	nla_nest_end(request, families);
	return netlink_excuse(netlink_request(kernel->route, request, NULL, NULL), EAFNOSUPPORT);
}

static int create(struct kernel *kernel, const struct tunnel *tunnel)
{
	struct nl_msg *request = link_request(RTM_NEWLINK, NLM_F_CREATE | NLM_F_EXCL, tunnel->name);
	bool vxlan = tunnel->id.kind == TUNNEL_VXLAN;
	const char *kind = vxlan ? "vxlan" : "wireguard";
	struct nlattr *info;
	int status;

	nla_put_u32(request, IFLA_GROUP, TUNNEL_GROUP);
	if (vxlan)
		put_mac(request, tunnel);
	info = nla_nest_start(request, IFLA_LINKINFO);
	nla_put_string(request, IFLA_INFO_KIND, kind);
	if (vxlan)
		put_vxlan(request, tunnel);
	nla_nest_end(request, info);
	status = netlink_request(kernel->route, request, NULL, NULL);
	if (status && errno == EOPNOTSUPP)
		return fail(STATUS_SYSTEM, "this kernel lacks the module '%s'", kind);
	return status ?: forgo_link_local(kernel, tunnel->name);
}

static int set_keys(struct making *making, const struct tunnel *tunnel, int index)
{
	struct wireguard state;
	int status = wireguard_get(making->kernel, index, &state);

	if (status || wireguard_has_keys(&state, making->plan, tunnel))
		return status ?: wireguard_set(making->kernel, index, tunnel, NULL);
	if (!making->private_key) {
		making->private_key = making->key_from_file;
		status = wireguard_read_key(making->plan, making->key_from_file);
	}
	return status ?: wireguard_set(making->kernel, index, tunnel, making->private_key);
}

/* At boot there may be no route yet. The MTU is then the one that the network was compiled for. */
static int find_mtu(const struct making *making, const struct tunnel *tunnel, u32 *mtu)
{
	struct outer outer = outer_of(tunnel);
	struct outer_route route = outer_route(making->kernel, &outer);
	struct device lower;
	int status;

	*mtu = making->plan->mtu;
	if (!route.index || route.index == making->state->ifindex)
		return 0;
	status = device_find(making->kernel, NULL, route.index, &lower);
	*mtu = min_t(u32, route.mtu ?: lower.mtu, FTR_MAX_MTU) -
	       tunnel_overhead(tunnel->id.kind, outer.remote.family);
	return status;
}

static int bring_up(struct kernel *kernel, const struct tunnel *tunnel, u32 mtu)
{
	struct nl_msg *request = link_request(RTM_SETLINK, 0, tunnel->name);
	struct ifinfomsg *link = nlmsg_data(nlmsg_hdr(request));
	char alias[IF_NAMESIZE + 200];
	int status;

	link->ifi_flags = IFF_UP;
	link->ifi_change = IFF_UP;
	nla_put_u32(request, IFLA_MTU, mtu);
	snprintf(alias, sizeof(alias), "ftroute to %.200s", tunnel->neighbor);
	nla_put_string(request, IFLA_IFALIAS, alias);
	status = netlink_request(kernel->route, request, NULL, NULL);
	if (status && errno == EADDRINUSE)
		return fail(STATUS_SYSTEM, "UDP port %u is in use; free it, or compile with %s",
			    tunnel->id.port, tunnel->id.kind == TUNNEL_VXLAN ?
			    "another --vxlan-port" : "other --wireguard-ports");
	return status;
}

/* The remote address and port of VXLAN are fixed when it is made. */
static bool can_stay(const struct tunnel_device *device, const struct tunnel *tunnel)
{
	if (tunnel->id.kind == TUNNEL_WIREGUARD)
		return device->wireguard;
	return !prefix_compare(&device->outer.remote, &tunnel->remote.address) &&
	       device->outer.port == tunnel->id.port;
}

static int make(struct making *making, const struct tunnel *tunnel)
{
	struct kernel *kernel = making->kernel;
	struct tunnel_device device;
	int status = tunnel_device_read(kernel, tunnel->name, &device);
	u32 mtu;

	if (!status && device.index && !device.ours)
		return fail(STATUS_SYSTEM, "an interface that ftroute did not make has that name");
	if (!status && !can_stay(&device, tunnel))
		status = (device.index ? remove_tunnel(kernel, tunnel->name) : 0) ?:
			 create(kernel, tunnel) ?:
			 tunnel_device_read(kernel, tunnel->name, &device);
	if (!status && device.wireguard)
		status = set_keys(making, tunnel, device.index);
	return status ?: find_mtu(making, tunnel, &mtu) ?: bring_up(kernel, tunnel, mtu);
}

static bool is_same(const struct tunnel_plan *plan, const struct tunnel *tunnel,
		    const struct tunnel_plan *other_plan, const struct tunnel *other)
{
	if (tunnel->id.port != other->id.port ||
	    prefix_compare(&tunnel->remote.address, &other->remote.address))
		return false;
	return tunnel->id.kind == TUNNEL_VXLAN ||
	       (!memcmp(tunnel->remote.key, other->remote.key, KEY_BYTES) &&
		!memcmp(plan->public_key, other_plan->public_key, KEY_BYTES));
}

static int check_names(const struct making *making, const struct generation_state *generation)
{
	const struct tunnel_plan *plan = making->plan;
	struct route_plan loaded;
	int status = kernel_route_plan(making->kernel, generation->fingerprint, &loaded);

	for (u32 i = 0; !status && i < plan->count; i++) {
		const struct tunnel *tunnel = &plan->all[i];
		const struct tunnel *other = tunnel_plan_find(&loaded.tunnels, tunnel->name);

		if (other && !is_same(plan, tunnel, &loaded.tunnels, other))
			status = fail(STATUS_INPUT,
				      "the tunnel to '%s' needs %s, which generation %016llx uses for another; %s",
				      tunnel->neighbor, tunnel->name, generation->fingerprint,
				      generation->role == GENERATION_ACTIVE ?
				      "compile with --previous and that generation's NET file" :
				      "run 'ftroute unload --inactive' first");
	}
	route_plan_free(&loaded);
	return status;
}

int tunnels_make(struct kernel *kernel, const struct node_state *state,
		 const struct tunnel_plan *plan, const u8 *private_key)
{
	struct making making = { kernel, state, plan, private_key, {} };
	int status = 0;

	for (u32 i = 0; !status && plan->count && i < state->generation_count; i++)
		status = check_names(&making, &state->generations[i]);
	for (u32 i = 0; !status && i < plan->count; i++) {
		const struct tunnel *tunnel = &plan->all[i];

		status = make(&making, tunnel);
		if (status)
			error_prefix("cannot make the %s tunnel %s to '%s'",
				     tunnel_kind_name(tunnel->id.kind), tunnel->name,
				     tunnel->neighbor);
	}
	return status;
}

static int take_ours(struct nlmsghdr *reply, void *context)
{
	struct device_list *list = context;
	struct tunnel_device device;

	tunnel_device_parse(reply, &device);
	if (device.ours)
		*array_push(list->all, list->count) = device;
	return 0;
}

static int strike_used(struct kernel *kernel, u64 fingerprint, struct device_list *list)
{
	struct route_plan plan;
	int status = kernel_route_plan(kernel, fingerprint, &plan);
	u32 kept = 0;

	for (u32 i = 0; i < list->count; i++)
		if (!tunnel_plan_find(&plan.tunnels, list->all[i].name))
			list->all[kept++] = list->all[i];
	list->count = kept;
	route_plan_free(&plan);
	return status;
}

int tunnels_prune(struct kernel *kernel, const struct node_state *state)
{
	struct device_list unused = {};
	struct ifinfomsg all = {};
	int status = netlink_dump(kernel->route, netlink_message(RTM_GETLINK, 0, &all, sizeof(all)),
				  take_ours, &unused);

	for (u32 i = 0; !status && unused.count && i < state->generation_count; i++)
		status = strike_used(kernel, state->generations[i].fingerprint, &unused);
	for (u32 i = 0; !status && i < unused.count; i++)
		status = remove_tunnel(kernel, unused.all[i].name);
	free(unused.all);
	return status;
}
