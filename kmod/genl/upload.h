/* SPDX-License-Identifier: GPL-2.0-only */
/* Blobs that arrive in netlink chunks. Each belongs to its socket until a command takes it. */
#ifndef FTR_GENL_UPLOAD_H
#define FTR_GENL_UPLOAD_H

#include <net/genetlink.h>

#include "node/generation.h"

/* For all sockets of a namespace together. The largest table, directory, note and label fit. */
#define FTR_MAX_UPLOAD_BYTES (352U << 20)

extern struct notifier_block ftr_upload_notifier;

/*
 * Takes the sender's blob of that kind. Returns -ENOENT if there is none, unless
 * the kind is optional: @blob is then empty. An incomplete blob is discarded, and
 * the result is -ENODATA. Both errors set a message.
 */
int ftr_upload_take(struct genl_info *info, enum ftroute_blob kind, struct ftr_blob *blob);

void ftr_upload_flush(struct net *net);

#endif
