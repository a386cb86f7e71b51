/* SPDX-License-Identifier: GPL-2.0-only */
/* The keys and the peer of a WireGuard interface. No message from here contains a key. */
#ifndef NODE_WIREGUARD_H
#define NODE_WIREGUARD_H

#include "node/kernel.h"
#include "node/tunnel_plan.h"

struct wireguard {
	u8 public_key[KEY_BYTES];
	u16 port;		/* on which it listens */
	u32 mark;
	u32 peer_count;
	struct underlay peer;	/* the first, with the address that it was last heard from */
	u16 peer_port;
};

/* Reads the private key from @plan's file, and fails unless it fits @plan's public key. */
int wireguard_read_key(const struct tunnel_plan *plan, u8 key[KEY_BYTES]);

/* This needs CAP_NET_ADMIN. Without it, errno is EPERM. */
int wireguard_get(struct kernel *kernel, int index, struct wireguard *state);

/* Whether @state has the keys that @tunnel of @plan should have. */
bool wireguard_has_keys(const struct wireguard *state, const struct tunnel_plan *plan,
			const struct tunnel *tunnel);

/*
 * Sets the ports, the mark and the peer's address. With a @private_key it sets the keys too,
 * which ends the session.
 */
int wireguard_set(struct kernel *kernel, int index, const struct tunnel *tunnel,
		  const u8 *private_key);

#endif
