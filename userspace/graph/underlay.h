/* SPDX-License-Identifier: GPL-2.0-only */
/* Machines with only IP between them: their addresses and keys, and links that are tunnels. */
#ifndef GRAPH_UNDERLAY_H
#define GRAPH_UNDERLAY_H

#include "graph/prefix.h"

#define MAX_VNI 0xffffff

/* Reads a WireGuard key, which is 44 characters of base64. It records no message. */
bool key_parse(const char *text, u8 key[KEY_BYTES]);

/* Whether part of @text could be a key. It may be a private one, so no message may quote @text. */
bool may_hold_key(const char *text);

/* Writes the address without a length, and returns @text. */
const char *address_print(const struct prefix *address, char text[PREFIX_TEXT_BYTES]);

const char *tunnel_kind_name(enum tunnel_kind kind);

/* The bytes that a tunnel over IP of @family adds to each packet. */
u32 tunnel_overhead(enum tunnel_kind kind, u8 family);

#endif
