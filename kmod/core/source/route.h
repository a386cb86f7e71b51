/* SPDX-License-Identifier: GPL-2.0-only */
/* From a chain of legs to the header that carries it. */
#ifndef FTR_CORE_SOURCE_ROUTE_H
#define FTR_CORE_SOURCE_ROUTE_H

#include "core/decode/query.h"
#include "core/directory.h"
#include "core/header.h"
#include "core/table.h"

/*
 * A header to put before a packet. The sender sets its length, payload type,
 * traffic class and flow label, and the kind if that is not FTR_DATA. For a packet
 * that has come back it overwrites the attempts, which also clears FTR_MAY_REPAIR.
 * Only @used changes while the route is published.
 */
struct ftr_route {
	bool used;
	u16 len;
	u8 header[] __aligned(8);
};

/* Call for each packet, with no lock: a detour that nothing uses is forgotten. */
static inline void ftr_route_touch(struct ftr_route *route)
{
	if (unlikely(!READ_ONCE(route->used)))
		WRITE_ONCE(route->used, true);
}

static inline const struct ftr_header *ftr_route_header(const struct ftr_route *route)
{
	return (const struct ftr_header *)route->header;
}

/* Whether a packet that has come back went by @route, which may be NULL. */
static inline bool ftr_went_by(const struct ftr_header *header, const struct ftr_route *route)
{
	return route && header->serial == ftr_route_header(route)->serial &&
	       header->tree == ftr_route_header(route)->tree;
}

/*
 * The header's length, given that the tree's light steps have @siblings sibling
 * ports; 0 if it is over @limit or a label is damaged.
 */
unsigned int ftr_route_len(const struct ftr_chain *chain, unsigned int siblings,
			   unsigned int limit);

/*
 * Fills the @len bytes at @header with a data packet's header, ready for its
 * first leg. What ftr_route_address() sets, and the serial, are left zero.
 */
void ftr_route_write(struct ftr_header *header, unsigned int len, const struct ftr_chain *chain,
		     unsigned int siblings);

/* Completes a written header, for a packet from the node of @table to @peer in @tree. */
void ftr_route_address(struct ftr_header *header, const struct ftr_table *table,
		       const struct ftr_peer *peer, u32 tree);

#endif
