/* SPDX-License-Identifier: GPL-2.0-only */
/* Sending and reading hellos. docs/hellos.md describes them. */
#ifndef FTR_LINK_HELLO_H
#define FTR_LINK_HELLO_H

#include <linux/ipv6.h>

#include "link/types.h"

/* The start of a hello, and of every other packet that stays on its link. */
struct ftr_link_header {
	struct ipv6hdr ip;
	u8 payload_type;
	u8 extent;
	u8 option_type;
	u8 option_len;
	u8 version;
	u8 kind;
} __packed;

/* A hello that has arrived. */
struct ftr_heard {
	const u8 *mac;
	struct ftr_bytes name;
	u64 key;
	u64 to_key;
	u32 to_session;
	u32 ifindex;
	u32 session;
	u32 sequence;
	u16 features;
	unsigned int timeout_ms;
	bool goodbye;
	bool addressed;			/* to this node, in this interface's current session */
	struct ftr_link_state link;	/* meaningful only if @addressed */
};

extern const u8 ftr_hello_group[ETH_ALEN];

/*
 * Returns a frame to @mac that is ready to be sent, or NULL. Its packet has @len bytes, and at
 * least the @header_len of its headers. All after the struct ftr_link_header is zero.
 */
struct sk_buff *ftr_link_packet(const struct ftr_interface *interface, const u8 *mac,
				enum ftr_kind kind, unsigned int header_len, unsigned int len);

/* These need port_lock, and queue a hello that ftr_ports_unlock() sends. */
void ftr_hello_all(struct ftr_interface *interface);
void ftr_hello_goodbye(struct ftr_interface *interface);
void ftr_hello_neighbor(struct ftr_neighbor *neighbor);

/* Queues a hello only if its contents differ from the last one. */
void ftr_hello_if_changed(struct ftr_neighbor *neighbor);

/* Reads a linear packet whose kind is FTR_HELLO. Returns false if it is not valid. */
bool ftr_hello_parse(const struct ftr_interface *interface, const struct sk_buff *skb,
		     struct ftr_heard *heard);

#endif
