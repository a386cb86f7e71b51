/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's table: its ports and the trees that it belongs to. Immutable once parsed. */
#ifndef FTR_CORE_TABLE_H
#define FTR_CORE_TABLE_H

#include "core/label.h"

#define FTR_TABLE_MAGIC		"FTRT"

/* A node stores this many children, and the rest too if f or fewer are left. */
#define FTR_HEAVY_CHILDREN	4
#define FTR_MAX_CHILDREN	(FTR_HEAVY_CHILDREN + FTR_MAX_F)

/* What all tables of a generation have in common. */
struct ftr_params {
	u64 fingerprint;	/* a hash of the generation's content */
	u64 seed;
	u32 version;
	u32 nodes;
	u32 siblings;		/* that keep a light child's label: f, and at least 1 */
	u32 mtu;		/* of the links */
	u32 header_bytes;	/* the most that f faults can call for */
	u32 cut_bytes;		/* the longest label of a link in a tree */
	u32 light_steps;	/* the most in any tree label; 0 in version 1 */
	u32 first_twin_tree;	/* 0 if there are no twins; see core/source/twin.h */
	u64 protected_classes;	/* a bit for each DSCP value that is sent as twins */
	bool repairs;		/* the tables have repair paths and escape labels */
};

struct ftr_port {
	u64 key;		/* ftr_name_key() of the neighbour */
	u64 weight;
	struct ftr_bytes name;	/* the neighbour's; not terminated */
	struct ftr_bytes bypass;	/* a repair path to the neighbour, or empty */
	u32 link;
	u32 neighbor;
	u16 ordinal;		/* among parallel links, from 0; both ends agree */
	u16 far_port;		/* the neighbour's port for this link; 0 in version 1 */
	u8 far_bits;		/* ftr_port_bits() of the neighbour */
};

enum ftr_trail {
	FTR_NO_TRAIL,		/* the packets are not spread */
	FTR_SHORT_TRAIL,
	FTR_LONG_TRAIL,
};

/* A port on a shortest path to a tree's root; see core/spread.h. */
struct ftr_choice {
	u16 port;
	u16 rank;		/* of the neighbour */
};

struct ftr_child {
	u32 end;		/* its range ends this far past the parent's DFS number */
	u16 port;
};

/* As much of a tree as a transit hop needs. */
struct ftr_tree {
	u32 id;
	u32 dfs;
	u32 size;
	u16 parent;		/* a port, or FTR_NO_PORT at the root */
	u8 light;		/* light steps from the root to this node */
	u8 child_count;
	u32 first_child;
	u32 children_end;	/* that of the last stored child, or 1 */
	u32 record;		/* offset of the serialised tree */
	u32 swap;		/* offset of its swap path, which spares a repair the parsing */
	u8 swap_len;
	/* These are 0 unless spread packets can pass this node. */
	u32 first_choice;
	u8 choice_count;	/* 0 if there is only the parent, which otherwise comes first */
	u8 trail;		/* enum ftr_trail: what this node's own packets to the root need */
	u16 rank;
	u16 dominated;		/* so many ranks, from its own on, have no shortest path round it */
};

/* The rest of a tree, which ftr_tree_info() parses on demand. */
struct ftr_tree_info {
	bool labelled;		/* its links have labels: it is a cover tree or a spare tree */
	u8 scale;		/* its subgraph has links up to 2^scale times the lightest */
	struct ftr_place place;
	struct ftr_bytes cuts;	/* labelled trees only: the labels that this node keeps */
	struct ftr_bytes swap;	/* other trees only: the repair for the parent's port, or empty */
};

struct ftr_table {
	const struct ftr_tree **slots;	/* open addressing, at most half full */
	u32 slot_mask;
	u32 port_count;
	struct ftr_child *children;
	struct ftr_choice *choices;
	struct ftr_tree *trees;		/* by rising id */
	struct ftr_port *ports;
	u32 tree_count;
	__be32 generation;		/* the fingerprint's low half, as packets carry it */
	struct ftr_params params;
	u32 node;
	u64 key;
	struct ftr_bytes name;		/* not terminated */
	u8 address6[16];
	u8 address4[4];
	struct ftr_bytes escapes;	/* this node's escape label */
	struct ftr_bytes bytes;
};

/*
 * Parsing takes two calls. The first checks all of @bytes and sets *@size. The second is given
 * that much zeroed memory at @table. Both return NULL, or a message that says what is wrong.
 * The table points into @bytes, which must outlive it unchanged.
 */
const char *ftr_table_measure(struct ftr_bytes bytes, size_t *size);
const char *ftr_table_parse(struct ftr_bytes bytes, struct ftr_table *table);

/* The part of a table that names its format and holds @params. */
const char *ftr_read_params(struct ftr_reader *reader, struct ftr_params *params);

static inline u32 ftr_tree_slot(u32 id)
{
	return (id * 0x9e3779b97f4a7c15ULL) >> 32;
}

static inline const struct ftr_tree *ftr_find_tree(const struct ftr_table *table, u32 id)
{
	u32 slot = ftr_tree_slot(id);

	for (;; slot++) {
		const struct ftr_tree *tree = table->slots[slot & table->slot_mask];

		if (!tree || likely(tree->id == id))
			return tree;
	}
}

void ftr_tree_info(const struct ftr_table *table, const struct ftr_tree *tree,
		   struct ftr_tree_info *info);

/* The label of @link in that tree; empty if this node does not keep it. */
struct ftr_bytes ftr_find_cut(const struct ftr_tree_info *info, u32 link);

/* The bits that it takes to name a port of a node with @degree ports; at least 1. */
static inline unsigned int ftr_port_bits(u32 degree)
{
	return degree > 2 ? 32 - __builtin_clz(degree - 1) : 1;
}

/* The MTU of the device: room for f faults, but never less than IPv6 allows. */
static inline unsigned int ftr_inner_mtu(const struct ftr_params *params)
{
	return max_t(int, FTR_MIN_MTU, params->mtu - params->header_bytes);
}

/* No route visits a node twice, but a report may start one hop off the route. */
static inline u16 ftr_hop_budget(const struct ftr_params *params)
{
	return min_t(u32, params->nodes + 1, U16_MAX);
}

#endif
