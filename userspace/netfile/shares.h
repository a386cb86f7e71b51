/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's shared prefixes, as they end its record and as its peer's extension has them. */
#ifndef NETFILE_SHARES_H
#define NETFILE_SHARES_H

#include "base/buffer.h"
#include "graph/graph.h"

/* Writes a blob of what ftr_read_share() reads. */
void put_shares(struct buffer *out, const struct node *node);
void read_shares(struct ftr_reader *reader, struct node *node);

#endif
