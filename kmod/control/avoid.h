/* SPDX-License-Identifier: GPL-2.0-only */
/* The labels of avoided links, which the source only borrows. All of it needs RTNL. */
#ifndef FTR_CONTROL_AVOID_H
#define FTR_CONTROL_AVOID_H

#include "node/generation.h"

/* Takes @label over, whatever it returns. */
int ftr_avoid(struct ftr_generation *gen, struct ftr_blob label, struct ftr_bytes note,
	      struct netlink_ext_ack *extack);

/* @link is NULL for all links. */
void ftr_allow(struct ftr_generation *gen, const u32 *link);

/* Empty if the link has none, or is not avoided. */
struct ftr_bytes ftr_avoided_note(const struct ftr_generation *gen, u32 link);

/* @to, which is not installed yet, is to replace @from and outlive it. */
void ftr_avoided_move(struct ftr_generation *to, struct ftr_generation *from);
void ftr_avoided_free_all(struct ftr_generation *gen);

#endif
