// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <stdio.h>

#include "base/command.h"
#include "graph/prefix.h"

static const struct {
	struct prefix range;
	const char *what;
} unroutable[] = {
	{ { AF_INET, 8, { 0 } }, "unspecified" },
	{ { AF_INET, 8, { 127 } }, "loopback" },
	{ { AF_INET, 16, { 169, 254 } }, "link-local" },
	{ { AF_INET, 4, { 224 } }, "multicast" },
	{ { AF_INET, 32, { 255, 255, 255, 255 } }, "broadcast" },
	{ { AF_INET6, 128, { 0 } }, "unspecified" },
	{ { AF_INET6, 128, { [15] = 1 } }, "loopback" },
	{ { AF_INET6, 96, { [10] = 0xff, 0xff } }, "IPv4-mapped" },
	{ { AF_INET6, 10, { 0xfe, 0x80 } }, "link-local" },
	{ { AF_INET6, 8, { 0xff } }, "multicast" },
};

struct prefix prefix_shortened(struct prefix prefix, u8 len)
{
	prefix.len = len;
	for (unsigned int bit = len; bit < 8 * sizeof(prefix.address); bit++)
		prefix.address[bit / 8] &= ~(0x80 >> bit % 8);
	return prefix;
}

int prefix_parse(const char *text, struct prefix *prefix)
{
	const char *slash = strchrnul(text, '/');
	char address[PREFIX_TEXT_BYTES];
	struct prefix network;
	u64 len;

	*prefix = (struct prefix){ .family = strchr(text, ':') ? AF_INET6 : AF_INET };
	len = family_bits(prefix->family);
	snprintf(address, sizeof(address), "%.*s", (int)(slash - text), text);
	if (inet_pton(prefix->family, address, prefix->address) != 1)
		return fail(STATUS_INPUT, "'%.80s' is not an IPv4 or IPv6 address or prefix", text);
	if (*slash && parse_number("a prefix's length", slash + 1, 0, len, &len))
		return STATUS_INPUT;
	prefix->len = len;
	network = prefix_shortened(*prefix, len);
	if (memcmp(&network, prefix, sizeof(network)) != 0)
		return fail(STATUS_INPUT, "%s has host bits set; its network is %s", text,
			    prefix_print(&network, address));
	return 0;
}

const char *prefix_print(const struct prefix *prefix, char text[PREFIX_TEXT_BYTES])
{
	inet_ntop(prefix->family, prefix->address, text, INET6_ADDRSTRLEN);
	snprintf(text + strlen(text), sizeof("/128"), "/%u", prefix->len);
	return text;
}

bool prefix_contains(const struct prefix *outer, const struct prefix *inner)
{
	struct prefix network = prefix_shortened(*inner, outer->len);

	return inner->len >= outer->len && !memcmp(&network, outer, sizeof(network));
}

int prefix_check_routable(const struct prefix *prefix)
{
	char text[PREFIX_TEXT_BYTES];

	for (size_t i = 0; i < ARRAY_SIZE(unroutable); i++)
		if (prefix_contains(&unroutable[i].range, prefix))
			return fail(STATUS_INPUT, "%s is %s and cannot be routed",
				    prefix_print(prefix, text), unroutable[i].what);
	return 0;
}

bool node_address(const struct node *node, u8 family, struct prefix *address)
{
	static const u8 none[sizeof(address->address)];

	*address = (struct prefix){ .family = family, .len = family_bits(family) };
	if (family == AF_INET)
		memcpy(address->address, &node->address4, sizeof(node->address4));
	else
		memcpy(address->address, &node->address6, sizeof(node->address6));
	return memcmp(address->address, none, sizeof(none)) != 0;
}

void node_set_address(struct node *node, const struct prefix *address)
{
	if (address->family == AF_INET)
		memcpy(&node->address4, address->address, sizeof(node->address4));
	else
		memcpy(&node->address6, address->address, sizeof(node->address6));
}
