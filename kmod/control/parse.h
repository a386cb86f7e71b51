/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks what a load request brought, and builds a generation from it. */
#ifndef FTR_CONTROL_PARSE_H
#define FTR_CONTROL_PARSE_H

#include "node/generation.h"

void ftr_parts_free(struct ftr_parts *parts);

/* Checks @parts and takes them over, even if it fails. Needs no lock, and may take long. */
struct ftr_generation *ftr_generation_new(struct ftr_parts *parts, struct netlink_ext_ack *extack);

/* No packet path may still see it, and it holds no packets. */
void ftr_generation_free(struct ftr_generation *gen);

bool ftr_generation_equal(const struct ftr_generation *a, const struct ftr_generation *b);

#endif
