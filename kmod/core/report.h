/* SPDX-License-Identifier: GPL-2.0-only */
/* The packets that tell a source of a dead link: reports, fetches and notices. */
#ifndef FTR_CORE_REPORT_H
#define FTR_CORE_REPORT_H

#include "core/node.h"

/*
 * Sends the label of the link that turned @header, in as many reports as it
 * takes. Returns false if this node does not keep that label.
 */
bool ftr_report(const struct ftr_node *node, const struct ftr_tree_info *info,
		const struct ftr_header *header);

/*
 * Asks a sibling to do so (section 5.2's Gamma). Their ports follow word @step
 * of @header. Returns false if none of them is alive.
 */
bool ftr_fetch(const struct ftr_node *node, const struct ftr_header *header, unsigned int step);

/* Tells the source of @header, which names the dead link, that the packet is being repaired. */
void ftr_notify(const struct ftr_node *node, const struct ftr_header *header);

/* The checksum of a report of @len bytes. It covers the piece and what it is filed under. */
__be32 ftr_report_checksum(const struct ftr_header *header, unsigned int len);

#endif
