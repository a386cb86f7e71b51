/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A packet for a shared prefix carries the prefix's number in a tag. An owner that has withdrawn
 * the prefix declines the packet, and sends it back. The tag then tells the source, as it does
 * when a dead link has turned the packet, that any other owner will do.
 */
#ifndef FTR_CORE_TAG_H
#define FTR_CORE_TAG_H

#include "core/header.h"

#define FTR_EXTENSION_TAG	4
#define FTR_TAG_DECLINED	0x01
#define FTR_TAG_LAST		0x02	/* the source knows of no other owner that is present */

struct ftr_tag {
	u8 option_type;
	u8 option_len;
	u8 type;
	u8 flags;
	__be32 number;
} __packed;

static_assert(sizeof(struct ftr_tag) == 8, "the wire format is fixed");

/* The tag of a valid header, or NULL. */
static inline struct ftr_tag *ftr_find_tag(const struct ftr_header *header)
{
	unsigned int at = FTR_WORDS_OFFSET + header->option_len, end = ftr_header_len(header);

	while (at + sizeof(struct ftr_tag) <= end && header->version > 1) {
		struct ftr_tag *tag = (struct ftr_tag *)((u8 *)header + at);

		if (tag->option_type == FTR_EXTENSION_TYPE && tag->type == FTR_EXTENSION_TAG &&
		    tag->option_len == sizeof(*tag) - 2)
			return tag;
		at += 2 + tag->option_len;
	}
	return NULL;
}

static inline bool ftr_declined(const struct ftr_header *header)
{
	const struct ftr_tag *tag = header->flags & FTR_ARRIVED ? ftr_find_tag(header) : NULL;

	return tag && tag->flags & FTR_TAG_DECLINED;
}

/* Whether the packet has been to its destination, and was welcome there. */
static inline bool ftr_accepted(const struct ftr_header *header)
{
	return header->flags & FTR_ARRIVED && !ftr_declined(header);
}

/* Writes a tag into the 8 bytes after a header that has no repair path, and adds them to it. */
static inline void ftr_add_tag(struct ftr_header *header, u32 number, bool last)
{
	*(struct ftr_tag *)ftr_payload(header) = (struct ftr_tag){
		.option_type = FTR_EXTENSION_TYPE,
		.option_len = sizeof(struct ftr_tag) - 2,
		.type = FTR_EXTENSION_TAG,
		.flags = last ? FTR_TAG_LAST : 0,
		.number = cpu_to_be32(number),
	};
	header->extent++;
}

#endif
