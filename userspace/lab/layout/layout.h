/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One generation of a lab: a NET file, and the namespaces and interfaces that
 * stand for its nodes and links. It is stored as a directory of two files.
 */
#ifndef LAB_LAYOUT_LAYOUT_H
#define LAB_LAYOUT_LAYOUT_H

#include "graph/units.h"
#include "netfile/net.h"
#include "node/kernel.h"

#define LAB_MAX_NODES 4096
#define LAB_MAX_LINKS 32768

/* A node's namespace, and the connections to it. */
struct site {
	char *host;		/* its name in the hosts file; no two differ in case alone */
	char *netns;
	struct nl_sock *route;	/* these two are opened on demand */
	struct kernel *kernel;
};

/* The delay, rate and loss of one direction of a link. 0 means none. */
struct shape {
	u64 of[QUANTITIES];
};

/* What forwards in a lab. All but the first are rivals: routing daemons to compare it with. */
enum router {
	ROUTER_FTROUTE,
	ROUTER_OSPF,
	ROUTER_OSPF_BFD,
	ROUTER_BABEL,
	ROUTERS
};

extern const char *const router_names[ROUTERS + 1];

/* The veth pair of a link. */
struct cable {
	u32 serial;		/* identifies the pair across reloads */
	char *interface[2];
	struct shape shape;	/* as the topology and the flags give it; events may differ */
};

/* All zeroes is the layout of a lab that is not there. */
struct layout {
	char *directory;
	char *net_path;
	struct net *net;
	struct graph graph;
	struct site *sites;	/* by node */
	struct cable *cables;	/* by link */
	u32 serials;		/* how many have been given out */
	u32 hello_ms;		/* 0 for the module's default */
	u32 hello_multiplier;
	enum router router;
	struct shape uniform;	/* from flags, for every link; 0 where no flag gives a value */
};

/* A link, with the end that was named first. */
struct named_link {
	u32 link;
	unsigned int end;
};

struct named_links {
	struct named_link *links;	/* free() them */
	u32 count;
};

int layout_check_size(const struct graph *graph);

/* Opens only the NET file; plan_layout() fills in the rest. Call layout_free() in any case. */
int layout_begin(struct layout *layout, const char *directory);

/* Makes empty sites and cables for its graph. */
void layout_allocate(struct layout *layout);
int layout_save(const struct layout *layout, const char *directory);

/* Whether layout_save() has finished there. */
bool layout_saved(const char *directory);

/* Call layout_free() in any case. */
int layout_load(struct layout *layout, const char *directory);
void layout_free(struct layout *layout);
int layout_remove(const char *directory);

static inline const char *layout_name(const struct layout *layout, u32 node)
{
	return layout->graph.nodes[node].name;
}

static inline struct site *layout_site(const struct layout *layout, u32 link, unsigned int end)
{
	return &layout->sites[layout->graph.links[link].end[end]];
}

/* The interface by which @link leaves @node. */
static inline const char *layout_interface(const struct layout *layout, u32 link, u32 node)
{
	return layout->cables[link].interface[layout->graph.links[link].end[1] == node];
}

static inline const char *layout_end(const struct layout *layout, u32 link, unsigned int end)
{
	return layout->cables[link].interface[end];
}

/* The links of @node, each with that node's end first. */
struct named_links layout_node_links(const struct layout *layout, u32 node);

/* Fails if the lab runs a rival. @what is the feature that needs the module. */
int layout_need_module(const struct layout *layout, const char *what);

/* NO_NODE if no node has that very name. */
u32 layout_node_named(const struct layout *layout, const char *name);

/* Finds a node by its name, or else by its host name. */
int layout_find_node(const struct layout *layout, const char *name, u32 *node);

/* As net_find_links(), and also by the lab's host and interface names. */
int layout_find_links(const struct layout *layout, const char *u, const char *v,
		      struct named_links *found);

/* Raises the limit on open files to what the largest lab needs. */
void site_allow_many_files(void);
int site_route(struct site *site, struct nl_sock **route);
int site_kernel(struct site *site, struct kernel **kernel);
void site_free(struct site *site);

#endif
