/* SPDX-License-Identifier: GPL-2.0-only */
/* The requests about shared prefixes. Both need RTNL. */
#ifndef FTR_GENL_OWNERS_H
#define FTR_GENL_OWNERS_H

#include <net/genetlink.h>

#include "node/generation.h"

/* Carries out withdraw and offer. */
int ftr_offer_request(struct ftr_instance *ftr, struct genl_info *info);

/* Describes entry @index of the directory's owners. Returns nonzero if @message is full. */
int ftr_describe_owner(struct sk_buff *message, struct ftr_generation *gen, u32 index);

#endif
