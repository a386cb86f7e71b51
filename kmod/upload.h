/* SPDX-License-Identifier: GPL-2.0-only */
/* Blobs that arrive in netlink chunks. Each belongs to its socket until a command takes it. */
#ifndef FTR_UPLOAD_H
#define FTR_UPLOAD_H

#include <net/genetlink.h>

#include "core/reader.h"
#include "ftroute.h"

/* For all sockets of a namespace together: one of each kind at its largest. */
#define FTR_MAX_UPLOAD_BYTES (352U << 20)

/* Whoever holds one kvfree()s @data. */
struct ftr_blob {
	u8 *data;
	size_t len;
};

static inline struct ftr_bytes ftr_blob_bytes(struct ftr_blob blob)
{
	return (struct ftr_bytes){ .data = blob.data, .len = blob.len };
}

static inline bool ftr_blob_equal(struct ftr_blob a, struct ftr_blob b)
{
	return a.len == b.len && (!a.len || !memcmp(a.data, b.data, a.len));
}

extern struct notifier_block ftr_upload_notifier;

int ftr_upload_doit(struct sk_buff *skb, struct genl_info *info);

/*
 * Takes the sender's blob of that kind. Gives -ENOENT if there is none, and
 * -ENODATA, having discarded it, if it is not whole; each with a message. A
 * missing note is an empty one.
 */
int ftr_upload_take(struct genl_info *info, enum ftroute_blob kind, struct ftr_blob *blob);

void ftr_upload_flush(struct net *net);

#endif
