/* SPDX-License-Identifier: GPL-2.0-only */
/* Owns the labels of avoided links, which the source borrows. The caller holds RTNL. */
#ifndef FTR_CONTROL_AVOID_H
#define FTR_CONTROL_AVOID_H

#include "node/generation.h"

/* Takes ownership of @label, even on failure. */
int ftr_avoid(struct ftr_generation *gen, struct ftr_blob label, struct ftr_bytes note,
	      struct netlink_ext_ack *extack);

/* Stops avoiding *@link, or all links if @link is NULL. */
void ftr_allow(struct ftr_generation *gen, const u32 *link);

/* The note that was given with an avoided link. It is empty if there is none. */
struct ftr_bytes ftr_avoided_note(const struct ftr_generation *gen, u32 link);

/* Moves the avoided links to @to, which is about to be installed in place of @from. */
void ftr_avoided_move(struct ftr_generation *to, struct ftr_generation *from);
void ftr_avoided_free_all(struct ftr_generation *gen);

#endif
