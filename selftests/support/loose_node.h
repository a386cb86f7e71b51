/* SPDX-License-Identifier: GPL-2.0-only */
/* A single node with no network, to which tests hand made-up packets. */
#ifndef SUPPORT_LOOSE_NODE_H
#define SUPPORT_LOOSE_NODE_H

#include "core/forward.h"

/* Parses a copy of @bytes, allocated with no slack; NULL if it is refused, with *@problem why. */
struct ftr_table *loose_table(struct ftr_bytes bytes, const char **problem);
void loose_table_free(struct ftr_table *table);

/*
 * Forwards a packet, which need not be valid, with port p dead if bit p % 8 of @dead is set.
 * *@packet is from malloc(), and is replaced if a repair changes its length. This aborts if the
 * core breaks a promise of forward.h.
 */
struct ftr_verdict loose_forward(const struct ftr_table *table, u8 dead, void **packet,
				 size_t *len);

#endif
