// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <linux/wireguard.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <sodium.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "ftroute.h"
#include "node/netlink.h"
#include "node/wireguard.h"
#include "topology/text.h"

#define KEY_FILE_BYTES 256

static_assert(KEY_BYTES == WG_KEY_LEN && KEY_BYTES == crypto_scalarmult_BYTES, "one kind of key");

union socket_address {
	struct sockaddr_in ipv4;
	struct sockaddr_in6 ipv6;
};

static int read_key_file(const char *path, u8 key[KEY_BYTES])
{
	FILE *file = fopen(path, "re");
	struct place place = { .file = path };
	struct buffer text = {};
	struct stat about;
	int status = 0;

	if (!file)
		return fail(status_of_errno(errno), "cannot read the private key from %s: %s", path,
			    strerror(errno));
	if (!fstat(fileno(file), &about) && S_ISREG(about.st_mode) && about.st_mode & 0004)
		warning("every user can read the private key; run 'chmod 600 %s'", path);
	text.len = fread(buffer_reserve(&text, KEY_FILE_BYTES), 1, KEY_FILE_BYTES, file);
	fclose(file);
	if (text_decode(&text, NULL, &place) || !key_parse((char *)text.data, key))
		status = fail(STATUS_INPUT,
			      "%s must hold a private key and nothing else, as 'wg genkey' writes it",
			      path);
	buffer_free(&text);
	return status;
}

int wireguard_read_key(const struct tunnel_plan *plan, u8 key[KEY_BYTES])
{
	u8 public_key[KEY_BYTES];
	int status = read_key_file(plan->key_path, key);

	if (status)
		return status;
	if (!memcmp(key, plan->public_key, KEY_BYTES))
		return fail(STATUS_INPUT,
			    "%s holds the very key that the NET file gives as public; if that is the private one, it is no longer secret, so make a new pair",
			    plan->key_path);
	if (sodium_init() < 0 || crypto_scalarmult_base(public_key, key) ||
	    memcmp(public_key, plan->public_key, KEY_BYTES) != 0)
		return fail(STATUS_INPUT,
			    "wrong key: the private key in %s does not fit this node's public key in the NET file; 'wg pubkey' prints the one that does",
			    plan->key_path);
	return 0;
}

static int request_for(struct kernel *kernel, u8 command, int index, struct nl_msg **request)
{
	int family;

	/* The library has not seen the replies to our earlier requests, and has lost count. */
	nl_socket_disable_seq_check(kernel->generic);
	family = genl_ctrl_resolve(kernel->generic, WG_GENL_NAME);
	if (family < 0)
		return fail(STATUS_SYSTEM, "cannot reach WireGuard: %s", nl_geterror(family));
	*request = xcheck(nlmsg_alloc());
	genlmsg_put(*request, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, 0, command, WG_GENL_VERSION);
	nla_put_u32(*request, WGDEVICE_A_IFINDEX, index);
	return 0;
}

static void take_peer(const struct nlattr *peer, struct wireguard *state)
{
	struct prefix *address = &state->peer.address;
	union socket_address endpoint;

	attribute_copy(state->peer.key, KEY_BYTES, attribute_within(peer, WGPEER_A_PUBLIC_KEY));
	attribute_copy(&endpoint, sizeof(endpoint), attribute_within(peer, WGPEER_A_ENDPOINT));
	address->family = endpoint.ipv4.sin_family;
	address->len = family_bits(address->family);
	memcpy(address->address, address->family == AF_INET ? (void *)&endpoint.ipv4.sin_addr :
	       &endpoint.ipv6.sin6_addr, address->len / 8);
	state->peer_port = ntohs(endpoint.ipv4.sin_port);
}

/* Only the first message of the dump describes the interface. */
static int take_device(struct nlmsghdr *reply, void *context)
{
	struct nlattr *port = nlmsg_find_attr(reply, GENL_HDRLEN, WGDEVICE_A_LISTEN_PORT);
	struct nlattr *peers = nlmsg_find_attr(reply, GENL_HDRLEN, WGDEVICE_A_PEERS), *peer;
	struct wireguard *state = context;
	int left;

	if (port) {
		state->port = attribute_number(port);
		state->mark = attribute_number(nlmsg_find_attr(reply, GENL_HDRLEN,
							       WGDEVICE_A_FWMARK));
		attribute_copy(state->public_key, KEY_BYTES,
			       nlmsg_find_attr(reply, GENL_HDRLEN, WGDEVICE_A_PUBLIC_KEY));
	}
	if (peers)
		nla_for_each_nested(peer, peers, left)
			if (!state->peer_count++)
				take_peer(peer, state);
	return 0;
}

int wireguard_get(struct kernel *kernel, int index, struct wireguard *state)
{
	struct nl_msg *request;

	*state = (struct wireguard){};
	return request_for(kernel, WG_CMD_GET_DEVICE, index, &request) ?:
	       netlink_dump(kernel->generic, request, take_device, state);
}

bool wireguard_has_keys(const struct wireguard *state, const struct tunnel_plan *plan,
			const struct tunnel *tunnel)
{
	return !memcmp(state->public_key, plan->public_key, KEY_BYTES) && state->peer_count == 1 &&
	       !memcmp(state->peer.key, tunnel->remote.key, KEY_BYTES);
}

static void put_endpoint(struct nl_msg *request, const struct tunnel *tunnel)
{
	const struct prefix *address = &tunnel->remote.address;
	union socket_address endpoint = {
		.ipv6 = { .sin6_family = address->family, .sin6_port = htons(tunnel->id.port) },
	};
	bool ipv4 = address->family == AF_INET;

	memcpy(ipv4 ? (void *)&endpoint.ipv4.sin_addr : &endpoint.ipv6.sin6_addr, address->address,
	       family_bits(address->family) / 8);
	nla_put(request, WGPEER_A_ENDPOINT, ipv4 ? sizeof(endpoint.ipv4) : sizeof(endpoint.ipv6),
		&endpoint);
}

/* A neighbour forwards for every node, and all that ftroute sends is IPv6. */
static void allow_all_ipv6(struct nl_msg *request)
{
	struct nlattr *list = nla_nest_start(request, WGPEER_A_ALLOWEDIPS | NLA_F_NESTED);
	struct nlattr *item = nla_nest_start(request, NLA_F_NESTED);

	nla_put_u16(request, WGALLOWEDIP_A_FAMILY, AF_INET6);
	nla_put(request, WGALLOWEDIP_A_IPADDR, sizeof(in6addr_any), &in6addr_any);
	nla_put_u8(request, WGALLOWEDIP_A_CIDR_MASK, 0);
	nla_nest_end(request, item);
	nla_nest_end(request, list);
}

int wireguard_set(struct kernel *kernel, int index, const struct tunnel *tunnel,
		  const u8 *private_key)
{
	struct nlattr *peers, *peer;
	struct nl_msg *request;
	int status = request_for(kernel, WG_CMD_SET_DEVICE, index, &request);

	if (status)
		return status;
	if (private_key) {
		nla_put(request, WGDEVICE_A_PRIVATE_KEY, KEY_BYTES, private_key);
		nla_put_u32(request, WGDEVICE_A_FLAGS, WGDEVICE_F_REPLACE_PEERS);
	}
	nla_put_u16(request, WGDEVICE_A_LISTEN_PORT, tunnel->id.port);
	nla_put_u32(request, WGDEVICE_A_FWMARK, FTROUTE_TUNNEL_MARK);
	peers = nla_nest_start(request, WGDEVICE_A_PEERS | NLA_F_NESTED);
	peer = nla_nest_start(request, NLA_F_NESTED);
	nla_put(request, WGPEER_A_PUBLIC_KEY, KEY_BYTES, tunnel->remote.key);
	put_endpoint(request, tunnel);
	allow_all_ipv6(request);
	nla_nest_end(request, peer);
	nla_nest_end(request, peers);
	return netlink_request(kernel->generic, request, NULL, NULL);
}
