/* SPDX-License-Identifier: GPL-2.0-only */
/* How the label of a dead tree link gets on its way to the source. */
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

#endif
