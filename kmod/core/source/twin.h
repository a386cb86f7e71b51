/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Twins: a protected packet is sent along both of its destination's twin trees, and the
 * destination passes on the copy that arrives first. See docs/twins.md.
 */
#ifndef FTR_CORE_SOURCE_TWIN_H
#define FTR_CORE_SOURCE_TWIN_H

#include "core/directory.h"
#include "core/source/route.h"

#define FTR_COPIES		2
#define FTR_WINDOW_WORDS	512
#define FTR_WINDOW_PACKETS	((FTR_WINDOW_WORDS - 1) * 64)

/* A tree has at most nine light steps, so this holds the route of any compiled twin tree. */
union ftr_twin_route {
	struct ftr_route route;
	u8 room[192];
};

/* The sequence numbers of one stream that have arrived, in a ring of bits (RFC 6479). */
struct ftr_window {
	u32 newest;
	u64 seen[FTR_WINDOW_WORDS];
};

enum ftr_arrival {
	FTR_FIRST_COPY,
	FTR_LATER_COPY,
	FTR_TOO_LATE,	/* the window has moved on, so it cannot tell */
};

static inline u32 ftr_twin_tree(const struct ftr_params *params, u32 node, unsigned int copy)
{
	return params->first_twin_tree + FTR_COPIES * node + copy;
}

/* Whether packets of this traffic class are sent to @peer as twins. */
static inline bool ftr_is_protected(const struct ftr_table *table, const struct ftr_peer *peer,
				    u8 traffic_class)
{
	return table->params.protected_classes >> (traffic_class >> 2) & 1 &&
	       peer->node != table->node &&
	       ftr_find_tree(table, ftr_twin_tree(&table->params, peer->node, 0));
}

/* Fills @result with the route of one @copy. Returns false if the table has none. */
bool ftr_twin_route(const struct ftr_table *table, const struct ftr_peer *peer, unsigned int copy,
		    union ftr_twin_route *result);

/* Ends @header, which has no extension yet, with @id. The room for it follows the header. */
void ftr_twin_put_id(struct ftr_header *header, struct ftr_twin_id id);

/* Returns the id in a valid @header. Its stream is 0 if the packet is no twin. */
struct ftr_twin_id ftr_twin_id(const struct ftr_header *header);

/* A new window is all zeroes, but for @newest, which is the first number that it is given. */
enum ftr_arrival ftr_window_note(struct ftr_window *window, u32 sequence);

#endif
