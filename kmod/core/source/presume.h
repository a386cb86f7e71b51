/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A source cannot tell a dead node from many dead links, and a hub has too many links to learn
 * them one by one. So when several links of one node are dead, it presumes that the node is, and
 * plans a route round it from escape labels. If that route fails too, the climb goes on as before.
 */
#ifndef FTR_CORE_SOURCE_PRESUME_H
#define FTR_CORE_SOURCE_PRESUME_H

#include "core/source/state.h"

/* Picks the node to suspect, once the climb has taken in the dead link that turned @header. */
void ftr_presume_note(const struct ftr_source *source, struct ftr_climb *climb,
		      const struct ftr_header *header);

/*
 * Returns FTR_CONNECTED with a chain in *@tree that is worth a try, FTR_DISCONNECTED if the packet
 * should be refused, and otherwise FTR_UNDECIDED. A climb that has no other tree left passes
 * @last_resort, and then one dead link is evidence enough.
 */
enum ftr_answer ftr_presume_plan(struct ftr_source *source, u32 peer, struct ftr_climb *climb,
				 bool last_resort, u32 *tree, struct ftr_chain *chain);

#endif
