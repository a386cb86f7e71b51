/* SPDX-License-Identifier: GPL-2.0-only */
/* The labels of the nodes that this one may send to. Immutable once parsed. */
#ifndef FTR_CORE_DIRECTORY_H
#define FTR_CORE_DIRECTORY_H

#include "core/label.h"
#include "core/shared.h"

#define FTR_DIRECTORY_MAGIC	"FTRD"
#define FTR_NO_PEER		U32_MAX

/* A peer is known by its index in the directory. The node itself may be among them. */
struct ftr_peer {
	u8 address6[16];
	u8 address4[4];
	u32 node;
	struct ftr_bytes name;	/* not terminated */
	struct ftr_bytes label;	/* for ftr_read_home() */
	struct ftr_bytes escapes;	/* for ftr_decode_escape() */
	struct ftr_bytes shares;	/* for ftr_read_share() */
	u32 first_share;		/* among the directory's owners, or FTR_NO_OWNER */
};

struct ftr_directory {
	struct ftr_peer *peers;	/* by rising node number */
	u32 *by_address6;	/* open addressing, at most a quarter full: a peer + 1, or 0 */
	u32 *by_address4;
	u32 slot_mask;
	u32 count;
	u64 fingerprint;	/* must be that of the table that it is used with */
	struct ftr_shared shared;
};

/* These work as ftr_table_measure() and ftr_table_parse() do. */
const char *ftr_directory_measure(struct ftr_bytes bytes, size_t *size);
const char *ftr_directory_parse(struct ftr_bytes bytes, struct ftr_directory *directory);

/* Reads one entry of a serialised directory of this format @version. */
void ftr_read_peer(struct ftr_reader *reader, unsigned int version, struct ftr_peer *peer);

/* Each returns a peer, or FTR_NO_PEER. Addresses are in network order. */
u32 ftr_peer_by_address6(const struct ftr_directory *directory, const void *address);
u32 ftr_peer_by_address4(const struct ftr_directory *directory, const void *address);
u32 ftr_peer_by_node(const struct ftr_directory *directory, u32 node);

#endif
