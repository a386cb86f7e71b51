/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A route plan lists the addresses, routes and tunnels that a generation needs. The module stores
 * it as the generation's note, so that activating and rolling back need no NET file.
 */
#ifndef NODE_ROUTE_PLAN_H
#define NODE_ROUTE_PLAN_H

#include "node/tunnel_plan.h"

/* This is above the usual metrics, so that a route that somebody adds later wins over ours. */
#define DEFAULT_METRIC 4096

/* As the name of a VRF, this means none. */
#define NO_VRF "default"

/*
 * These values are stored in notes. Routes are added in this order, because a gateway must have
 * a route before it is used.
 */
enum plan_kind {
	PLAN_ADDRESS,	/* of this node */
	PLAN_BEHIND,	/* a prefix behind this node, which gets no route */
	PLAN_POOL,
	PLAN_NODE,	/* another node's address that no pool's route covers */
	PLAN_VIA,	/* a prefix behind other nodes */
	PLAN_STANDBY,	/* one that this node shares, for when its own route there has gone */
	PLAN_KINDS,
};

struct plan_entry {
	struct prefix prefix;
	u8 kind;
	bool staged;		/* only the staged generation wants it */
	u8 gateway[16];		/* of a route; zeroes for none */
};

/* The settings "table", "metric" and "vrf". Zeroes stand for one that was not given. */
struct placement {
	u32 table;
	u32 metric;
	char vrf[IF_NAMESIZE];
};

/* All zeroes is an empty route plan. */
struct route_plan {
	struct plan_entry *entries;
	u32 count;
	char *net_path;		/* the NET file that names nodes outside the directory, or NULL */
	struct placement placement;
	struct tunnel_plan tunnels;	/* a merged plan has none */
};

/*
 * Makes the plan of @node. @peers is NULL for every node. A pool gets a single route, unless
 * @peers is given, or the pool overlaps a prefix of the network or one of @taken, which are the
 * prefixes that other programs route.
 */
int route_plan_make(struct route_plan *plan, struct net *net, u32 node, const u32 *peers,
		    u32 peer_count, const struct prefix *taken, u32 taken_count);

/*
 * Joins all of @active with those entries of @staged that take no traffic from it, in the order
 * of prefix_compare(). The placement is that of @active or, if that is empty, of @staged.
 */
void route_plan_merge(struct route_plan *merged, const struct route_plan *active,
		      const struct route_plan *staged);

/* Looks up @prefix in a merged plan. Returns NULL if it is not there. */
const struct plan_entry *route_plan_find(const struct route_plan *merged,
					 const struct prefix *prefix);

void route_plan_write(const struct route_plan *plan, struct buffer *note);

/* An empty note is an empty route plan. Call route_plan_free() in any case. */
int route_plan_read(struct route_plan *plan, struct ftr_bytes note);
void route_plan_free(struct route_plan *plan);

/*
 * Compares two structures that begin with a prefix, for qsort() and bsearch(). A prefix sorts
 * before all the prefixes that it contains.
 */
int prefix_compare(const void *a, const void *b);

#endif
