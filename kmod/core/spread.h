/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Equal-cost multipath. A packet for the root of a direct tree may be spread: at each node its flow
 * label picks one of the ports that are on a shortest path. If that port is dead, the flow is
 * rehashed over the others. Every such hop brings the packet nearer to the root, so it cannot loop.
 *
 * A spread packet leaves the tree, so it keeps a trail of the ports that it came in by. Going back,
 * it retraces exactly the links that it crossed, as the paper's guarantee requires.
 *
 * A node that has no such port left is a dead end, and repairs or turns the packet as any node
 * does. Its source then lists it in the header, and the nodes before it pick other ports. Nodes are
 * ranked so that one range holds a node and all those whose every shortest path leads through it.
 */
#ifndef FTR_CORE_SPREAD_H
#define FTR_CORE_SPREAD_H

#include "core/flow.h"
#include "core/hash.h"
#include "core/node.h"

/* In place of FTR_LEG_PREVIOUS in the only leg, which then ends with a struct ftr_spread. */
#define FTR_LEG_SPREADS		0xffff
#define FTR_SHORT_TRAIL_BITS	64
#define FTR_LONG_TRAIL_BITS	128
#define FTR_MAX_DEAD_ENDS	3

struct ftr_ranks {
	__be16 first;
	__be16 count;
} __packed;

/* By rising rank. Those that are not in use come last, and are empty. */
struct ftr_dead_ends {
	struct ftr_ranks all[FTR_MAX_DEAD_ENDS];
} __packed;

/* The short form ends after @trail_low. Most packets need no more; see ftr_spread_is_long(). */
struct ftr_spread {
	/* A stack of in ports, the last in the lowest bits. ftr_port_bits() gives the widths. */
	__be64 trail_low;
	__be64 trail_high;
	struct ftr_ranks met;		/* the first dead end on this packet's way */
	struct ftr_dead_ends dead_ends;	/* that the source knows of */
} __packed;

#define FTR_SPREAD_OFFSET	(sizeof(struct ftr_header) + 2UL * FTR_LEG_STEPS)
#define FTR_SHORT_SPREAD_HEADER	(FTR_SPREAD_OFFSET + offsetof(struct ftr_spread, trail_high))
#define FTR_LONG_SPREAD_HEADER	(FTR_SPREAD_OFFSET + sizeof(struct ftr_spread))

static_assert(FTR_LONG_SPREAD_HEADER == 128, "the wire format is fixed");

/* Whether the first option, which holds the route, takes the header to @len bytes or more. */
static __always_inline bool ftr_route_reaches(const struct ftr_header *header, unsigned int len)
{
	return header->option_len >= len - FTR_WORDS_OFFSET && ftr_header_len(header) >= len;
}

/* The packet's trail and dead ends, or NULL if it is not spread. */
static __always_inline struct ftr_spread *ftr_spread_of(const struct ftr_header *header)
{
	if (likely(ftr_word(header, FTR_FIRST_LEG + FTR_LEG_PREVIOUS) != FTR_LEG_SPREADS) ||
	    !ftr_route_reaches(header, FTR_SHORT_SPREAD_HEADER))
		return NULL;
	return (struct ftr_spread *)((u8 *)header + FTR_SPREAD_OFFSET);
}

/* For a packet that is spread. */
static __always_inline bool ftr_spread_is_long(const struct ftr_header *header)
{
	return ftr_route_reaches(header, FTR_LONG_SPREAD_HEADER);
}

static __always_inline bool ftr_ranks_hold(const struct ftr_ranks *ranks, u32 rank)
{
	return rank - be16_to_cpu(ranks->first) < be16_to_cpu(ranks->count);
}

static __always_inline bool ftr_is_dead_end(const struct ftr_header *header,
					    const struct ftr_spread *spread, u32 rank)
{
	const struct ftr_ranks *listed;
	unsigned int i;

	if (!ftr_spread_is_long(header))
		return false;
	listed = spread->dead_ends.all;
	for (i = 0; i < FTR_MAX_DEAD_ENDS && listed[i].count; i++)
		if (ftr_ranks_hold(&listed[i], rank))
			return true;
	return false;
}

/* The node's number is part of it, or every tier of a fabric would split the flows alike. */
static __always_inline u64 ftr_flow_hash(const struct ftr_table *table,
					 const struct ftr_tree *tree, u32 flow)
{
	return ftr_mix((u64)tree->id << 41 | (u64)table->node << 20 | flow);
}

/* Where the flow goes while nothing is broken. @tree has choices. Label 0 keeps to the tree. */
static __always_inline const struct ftr_choice *
ftr_first_choice(const struct ftr_table *table, const struct ftr_tree *tree, u32 flow)
{
	u64 hash = flow ? ftr_flow_hash(table, tree, flow) >> 32 : 0;

	return &table->choices[tree->first_choice + (hash * tree->choice_count >> 32)];
}

/* Notes that the packet leaves by @port. */
static __always_inline void ftr_trail_push(const struct ftr_header *header,
					   struct ftr_spread *spread, const struct ftr_port *port)
{
	u64 low = be64_to_cpu(spread->trail_low);

	if (ftr_spread_is_long(header))
		spread->trail_high = cpu_to_be64(be64_to_cpu(spread->trail_high) << port->far_bits |
						 low >> (64 - port->far_bits));
	spread->trail_low = cpu_to_be64(low << port->far_bits | port->far_port);
}

/* Removes and returns the port by which the packet came to this node. It may be out of range. */
u16 ftr_trail_pop(struct ftr_header *header, const struct ftr_table *table);

/*
 * The port for a spread packet on its way to the root of @tree: the parent's if none is alive.
 * Sets *@rehashed to the flow's first choice, if it is dead and another has been taken.
 */
u16 ftr_spread_port(const struct ftr_node *node, const struct ftr_tree *tree,
		    struct ftr_header *header, u16 *rehashed);

/*
 * The port for FTR_ANY_PORT in a repair path: one of the choices that lead to neither end of the
 * dead link. It is alive if any of them is, and FTR_NO_PORT if there are none.
 */
u16 ftr_spread_past_fault(const struct ftr_node *node, const struct ftr_tree *tree,
			  const struct ftr_header *header);

#endif
