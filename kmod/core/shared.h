/* SPDX-License-Identifier: GPL-2.0-only */
/* The prefixes that have several owners, indexed from the peers of a directory. */
#ifndef FTR_CORE_SHARED_H
#define FTR_CORE_SHARED_H

#include "core/reader.h"

#define FTR_PEER_SHARES		6	/* the type of the extension of a peer that lists them */
#define FTR_MAX_SHARED		65536U	/* prefixes */
#define FTR_MAX_OWNERS		4096U	/* of one prefix */
#define FTR_MAX_SHARES		4096U	/* of one node */
#define FTR_MAX_IFNAME		15U
#define FTR_NOT_SHARED		U32_MAX
#define FTR_NO_OWNER		U32_MAX

struct ftr_prefix {
	u8 address[16];
	u8 len;
	bool ipv6;
};

/* One node's share in a prefix, as it is serialised. */
struct ftr_share {
	u32 number;			/* of the prefix, within the generation */
	struct ftr_prefix prefix;
	u16 preference;			/* the highest wins */
	struct ftr_bytes interface;	/* behind which the prefix lies, or empty */
};

struct ftr_owner {
	u64 key;	/* ftr_name_key() of the node */
	u32 peer;
	u32 number;
	u32 next;	/* the same peer's next share, or FTR_NO_OWNER */
	u16 preference;
};

/* A directory that leaves out all owners of a prefix has no more of it than a count of 0. */
struct ftr_shared_prefix {
	struct ftr_prefix prefix;
	u32 first;	/* its owners are adjacent */
	u32 count;
};

struct ftr_shared {
	struct ftr_owner *owners;
	struct ftr_shared_prefix *prefixes;	/* by number */
	u32 *slots;				/* open addressing: a number + 1, or 0 */
	u32 slot_mask;
	u32 owner_count;
	u32 count;
	u8 length_count[2];			/* by whether it is IPv6 */
	u8 lengths[2][129];			/* that occur, longest first */
};

/* Returns false at the end of the list, or if it is damaged. */
bool ftr_read_share(struct ftr_reader *reader, struct ftr_share *share);

/*
 * An index is built in steps, each of which is given the shares of all peers in the same order:
 * count them all; place the index in ftr_shared_size() zeroed bytes; enter them all; arrange; and
 * link them all. Those that can fail return NULL, or a message.
 */
const char *ftr_shared_count(struct ftr_shared *shared, struct ftr_bytes shares);
size_t ftr_shared_size(struct ftr_shared *shared);
void ftr_shared_place(struct ftr_shared *shared, void *memory);
const char *ftr_shared_enter(struct ftr_shared *shared, struct ftr_bytes shares);
void ftr_shared_arrange(struct ftr_shared *shared);

/* Returns the first of the peer's entries in @shared->owners, or FTR_NO_OWNER. */
u32 ftr_shared_link(struct ftr_shared *shared, struct ftr_bytes shares, u32 peer,
		    struct ftr_bytes name);

/* These return a number or FTR_NOT_SHARED: of that very prefix, and of the longest match. */
u32 ftr_shared_find(const struct ftr_shared *shared, const struct ftr_prefix *prefix);
u32 ftr_shared_match(const struct ftr_shared *shared, const void *address, bool ipv6);

/* The prefix of @len bits that holds @address. */
void ftr_prefix_of(struct ftr_prefix *prefix, const void *address, bool ipv6, unsigned int len);

#endif
