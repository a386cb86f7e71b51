/* SPDX-License-Identifier: GPL-2.0-only */
/* Blobs that arrive in netlink chunks. Each belongs to its socket until a command takes it. */
#ifndef FTR_GENL_UPLOAD_H
#define FTR_GENL_UPLOAD_H

#include <net/genetlink.h>

#include "node/generation.h"

/* For all sockets of a namespace together: one of each kind at its largest. */
#define FTR_MAX_UPLOAD_BYTES (352U << 20)

extern struct notifier_block ftr_upload_notifier;

/*
 * Takes the sender's blob of that kind. Gives -ENOENT if there is none, and
 * -ENODATA, having discarded it, if it is not whole; each with a message. A
 * missing note is an empty one.
 */
int ftr_upload_take(struct genl_info *info, enum ftroute_blob kind, struct ftr_blob *blob);

void ftr_upload_flush(struct net *net);

#endif
