// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <net/ethernet.h>
#include <netinet/ip.h>
#include <netinet/ip6.h>
#include <netinet/udp.h>
#include <sodium.h>

#include "graph/underlay.h"

#define BASE64_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
#define KEY_DIGITS		43
#define VXLAN_BYTES		(8 + ETHER_HDR_LEN)
#define WIREGUARD_BYTES		32	/* the header and the authentication tag */

bool key_parse(const char *text, u8 key[KEY_BYTES])
{
	size_t len;

	return !sodium_base642bin(key, KEY_BYTES, text, strlen(text), " \t\r\n", &len, NULL,
				  sodium_base64_VARIANT_ORIGINAL) && len == KEY_BYTES;
}

bool may_hold_key(const char *text)
{
	for (size_t len; *text; text += len ?: 1) {
		len = strspn(text, BASE64_DIGITS);
		if (len >= KEY_DIGITS && text[len] == '=')
			return true;
	}
	return false;
}

const char *address_print(const struct prefix *address, char text[PREFIX_TEXT_BYTES])
{
	return inet_ntop(address->family, address->address, text, PREFIX_TEXT_BYTES);
}

const char *tunnel_kind_name(enum tunnel_kind kind)
{
	return kind == TUNNEL_VXLAN ? "VXLAN" : "WireGuard";
}

u32 tunnel_overhead(enum tunnel_kind kind, u8 family)
{
	return (family == AF_INET ? sizeof(struct ip) : sizeof(struct ip6_hdr)) +
	       sizeof(struct udphdr) + (kind == TUNNEL_VXLAN ? VXLAN_BYTES : WIREGUARD_BYTES);
}
