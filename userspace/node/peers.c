// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <linux/rtnetlink.h>
#include <net/if.h>

#include "base/memory.h"
#include "graph/prefix.h"
#include "node/device.h"
#include "node/peers.h"
#include "node/state.h"

struct next_hop {
	int index;
	struct prefix gateway;	/* of no family if there is none */
};

static int take_peer(struct nlmsghdr *reply, void *context)
{
	struct nlattr *at[FTROUTE_A_PEER_MAX + 1];
	struct peers *peers = context;
	struct peer *peer = array_push(peers->list, peers->count);

	reply_parse(reply, at, FTROUTE_A_PEER_MAX);
	peer->fingerprint = attribute_number(at[FTROUTE_A_PEER_FINGERPRINT]);
	peer->node = attribute_number(at[FTROUTE_A_PEER_NODE]);
	peer->name = attribute_text(at[FTROUTE_A_PEER_NAME]) ?: xstrdup("?");
	attribute_copy(&peer->address6, sizeof(peer->address6), at[FTROUTE_A_PEER_ADDRESS6]);
	attribute_copy(&peer->address4, sizeof(peer->address4), at[FTROUTE_A_PEER_ADDRESS4]);
	return 0;
}

int kernel_peers(struct kernel *kernel, struct peers *peers)
{
	*peers = (struct peers){};
	return request_dump(kernel, FTROUTE_CMD_PEER_GET, take_peer, peers);
}

void peers_free(struct peers *peers)
{
	for (u32 i = 0; i < peers->count; i++)
		free(peers->list[i].name);
	free(peers->list);
	*peers = (struct peers){};
}

static const struct peer *peer_with(const struct peers *peers, const struct node_state *state,
				    const struct prefix *address)
{
	const struct peer *found = NULL;

	for (u32 i = 0; address->family && i < peers->count; i++) {
		const struct peer *peer = &peers->list[i];
		const void *own = address->family == AF_INET ? (const void *)&peer->address4 :
							       &peer->address6;

		if (!memcmp(own, address->address, family_bits(address->family) / 8) &&
		    (!found || peer->fingerprint == state->generations[0].fingerprint))
			found = peer;
	}
	return found;
}

static int take_next_hop(struct nlmsghdr *reply, void *context)
{
	const struct rtmsg *route = nlmsg_data(reply);
	struct nlattr *gateway = nlmsg_find_attr(reply, sizeof(*route), RTA_GATEWAY);
	struct nlattr *via = nlmsg_find_attr(reply, sizeof(*route), RTA_VIA);
	struct next_hop *hop = context;

	hop->index = attribute_number(nlmsg_find_attr(reply, sizeof(*route), RTA_OIF));
	if (gateway) {
		hop->gateway.family = route->rtm_family;
		attribute_copy(hop->gateway.address, sizeof(hop->gateway.address), gateway);
	} else if (via && nla_len(via) == sizeof(struct rtvia) + sizeof(hop->gateway.address)) {
		hop->gateway.family = AF_INET6;
		memcpy(hop->gateway.address, ((const struct rtvia *)nla_data(via))->rtvia_addr,
		       sizeof(hop->gateway.address));
	}
	return 0;
}

/* Asks as `ip route get` does, in the VRF with the index @vrf unless that is 0. */
static int find_next_hop(struct kernel *kernel, const struct prefix *address, int vrf,
			 struct next_hop *hop)
{
	struct rtmsg header = { .rtm_family = address->family, .rtm_dst_len = address->len };
	struct nl_msg *request = netlink_message(RTM_GETROUTE, 0, &header, sizeof(header));

	nla_put(request, RTA_DST, address->len / 8, address->address);
	if (vrf)
		nla_put_u32(request, RTA_OIF, vrf);
	if (!netlink_request(kernel->route, request, take_next_hop, hop))
		return 0;
	error_prefix("the stack has no route to it");
	return STATUS_INPUT;
}

static int follow_route(struct kernel *kernel, const struct peers *peers,
			const struct node_state *state, struct prefix *address,
			const struct peer **peer)
{
	char name[IF_NAMESIZE];
	struct in6_addr gateway6;
	struct next_hop hop = {};
	struct device device;
	int status = device_find(kernel, NULL, state->ifindex, &device) ?:
		     find_next_hop(kernel, address, device.master, &hop);

	if (status)
		return status;
	if (hop.index != state->ifindex)
		return fail(STATUS_INPUT, "the stack routes it to %s, not into " DEVICE_NAME,
			    if_indextoname(hop.index, name) ?: "another interface");
	*peer = peer_with(peers, state, &hop.gateway);
	memcpy(&gateway6, hop.gateway.address, sizeof(gateway6));
	if (hop.gateway.family == AF_INET ||
	    (hop.gateway.family && !IN6_IS_ADDR_LINKLOCAL(&gateway6)))
		*address = hop.gateway;
	return 0;
}

int peers_find_address(struct kernel *kernel, const struct peers *peers,
		       struct prefix *address, const struct peer **peer)
{
	struct node_state state;
	int status = kernel_generations(kernel, &state) ?: state_need_node(&state);

	*peer = status ? NULL : peer_with(peers, &state, address);
	if (!status && !*peer)
		status = follow_route(kernel, peers, &state, address, peer);
	node_state_free(&state);
	return status;
}
