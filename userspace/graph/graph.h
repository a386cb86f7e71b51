/* SPDX-License-Identifier: GPL-2.0-only */
/* A topology: named nodes, weighted links, and the ports that number them. */
#ifndef GRAPH_GRAPH_H
#define GRAPH_GRAPH_H

#include <netinet/in.h>

#include "core/bounds.h"
#include "core/shared.h"

#define NO_NODE U32_MAX
#define NO_LINK U32_MAX

struct prefix {
	u8 family;	/* AF_INET or AF_INET6 */
	u8 len;
	u8 address[16];
};

/* A node's part in a prefix that other nodes have too. */
struct share {
	struct prefix prefix;
	u16 preference;
	char interface[FTR_MAX_IFNAME + 1];	/* behind which the prefix lies, or empty */
	u32 number;				/* of the prefix, among the shared ones */
};

#define KEY_BYTES 32

/* Where a node's tunnels end. */
struct underlay {
	struct prefix address;
	bool has_key;
	u8 key[KEY_BYTES];	/* the public one, for WireGuard */
};

enum tunnel_kind {
	TUNNEL_NONE,
	TUNNEL_VXLAN,
	TUNNEL_WIREGUARD,
	TUNNEL_KINDS,
};

/* Both ends of a link use the same numbers. */
struct link_tunnel {
	u8 kind;
	u16 port;	/* of UDP */
	u32 vni;	/* of VXLAN */
};

struct node {
	char *name;		/* unique, UTF-8, 1 to FTR_MAX_NAME bytes, no control characters */
	bool placed;		/* has coordinates */
	double x, y;		/* longitude and latitude, if the graph is geographic */
	struct in6_addr address6;	/* all zeroes until given or assigned */
	struct in_addr address4;
	struct prefix *prefixes;	/* the networks behind this node alone */
	struct share *shares;		/* by rising number */
	u32 prefix_count;
	u32 share_count;
	struct underlay *underlay;	/* or NULL */
};

struct link {
	u32 end[2];		/* different nodes */
	u64 weight;		/* 1 to FTR_MAX_WEIGHT; see graph_length() */
	char *interface[2];	/* as the topology names them, or NULL */
	struct link_tunnel tunnel;

	/* What the lab emulates, in each direction; 0 for none. Routing does not use them. */
	u32 delay_us;
	u32 loss_ppm;
	u64 rate_bps;
};

/* A link as seen from one end. */
struct arc {
	u32 to;
	u32 link;
};

/* All zeroes is an empty graph. It owns every string and array in it. */
struct graph {
	struct node *nodes;
	struct link *links;
	u32 node_count;
	u32 link_count;
	u32 shared_count;	/* prefixes that have several owners */
	int exponent;		/* a weight of 1 is a length of 10^exponent */
	bool geographic;
	struct prefix pool6;	/* where assigned addresses come from */
	struct prefix pool4;

	/* From graph_index(). Port p of node v is arcs[first[v] + p], in link order. */
	u32 *first;
	struct arc *arcs;
	u16 (*ports)[2];	/* by link: its port at each end */
};

/* Numbers the ports, once the links are final. Fails if a degree is over the limit. */
int graph_index(struct graph *graph);
void graph_free(struct graph *graph);

/* For a node or link that is in no graph. */
void node_free(struct node *node);
void link_free(struct link *link);

/* @node is one end of @link. */
static inline u32 other_end(const struct graph *graph, u32 link, u32 node)
{
	return graph->links[link].end[0] ^ graph->links[link].end[1] ^ node;
}

static inline u32 graph_degree(const struct graph *graph, u32 node)
{
	return graph->first[node + 1] - graph->first[node];
}

/* The port by which @link leaves @node, one of its ends. */
static inline u16 graph_port(const struct graph *graph, u32 link, u32 node)
{
	return graph->ports[link][graph->links[link].end[1] == node];
}

/* A sum of weights in the units of the topology file. */
double graph_length(int exponent, u64 weight);

#endif
