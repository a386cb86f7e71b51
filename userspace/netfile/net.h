/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading a NET file. It is mapped, and each block is checked when it is first
 * touched, so a command pays only for what it uses. Threads may share one.
 * What comes back points into the mapping, unless it says otherwise.
 */
#ifndef NETFILE_NET_H
#define NETFILE_NET_H

#include "base/buffer.h"
#include "base/tally.h"
#include "core/directory.h"
#include "core/table.h"
#include "graph/graph.h"
#include "graph/link_set.h"

enum direct_trees {
	DIRECT_EXACT,
	DIRECT_LANDMARKS,
	DIRECT_NONE,
};

/* What the compiler was asked for, and what it found. */
struct net_summary {
	struct ftr_params params;
	u32 links;
	u32 components;
	u32 bridges;
	u32 k;
	u32 f;
	u32 header_faults;	/* as many as the header is sure to hold; f at most */
	u32 spares;
	u32 scales;
	u32 cover_trees;
	u32 escape_trees;
	bool multipath;		/* flows are spread over equal paths, where there are any */
	bool survives_node;	/* packets are sure to get round any one dead node */
	enum direct_trees direct;
	bool forced_sketches;
	bool geographic;
	int exponent;		/* for graph_length() */
	u64 lightest;		/* the weight that is scale 0 */
	struct prefix pool6;
	struct prefix pool4;
	u64 sketches;		/* link labels that are not lists */
	u64 directory_bytes;
	struct tally table_bytes;
	struct tally treeside_bytes;	/* tables less their ports */
	struct tally node_label_bytes;
	struct tally link_label_bytes;	/* of one link in one tree */
};

struct net;

/* Whether @path is a regular file that begins as a NET file does. */
bool net_recognise(const char *path);

int net_open(const char *path, struct net **net);

/* @name stands for the bytes in messages. They must outlive the net. */
int net_open_bytes(const char *name, struct ftr_bytes bytes, struct net **result);
void net_close(struct net *net);

const struct net_summary *net_summary(const struct net *net);

/* The whole file, unchecked: for keeping a copy. */
struct ftr_bytes net_bytes(const struct net *net);

int net_name(struct net *net, u32 node, const char **name);

/* A number that the nodes of a component share. */
int net_component(struct net *net, u32 node, u32 *component);

/* For node_free() and link_free(). */
int net_node(struct net *net, u32 node, struct node *info);
int net_link(struct net *net, u32 number, struct link *link);

int net_link_ends(struct net *net, u32 number, u32 ends[2]);

/* The whole topology, indexed, for graph_free(). */
int net_graph(struct net *net, struct graph *graph);

/* An unknown name is STATUS_INPUT, with a suggestion. */
int net_find_node(struct net *net, const char *name, u32 *node);

/*
 * Adds the links between two nodes; it is an error if there is none. Either name
 * may pick one of several parallel links, as NODE#2 (from 1, in the topology's
 * order) or as NODE:INTERFACE. A node that has that very name comes first.
 */
int net_find_links(struct net *net, const char *u, const char *v, struct link_set *set);

/* Adds all links of @node. */
int net_node_links(struct net *net, u32 node, struct link_set *set);

/* These append what the kernel is sent. @nodes rise; NULL means every node. */
int net_table_bytes(struct net *net, u32 node, struct buffer *bytes);
int net_directory_bytes(struct net *net, const u32 *nodes, u32 count, struct buffer *bytes);

/* The label of a link for ftr_source_avoid(), put together from the tables at its ends. */
int net_avoid_bytes(struct net *net, u32 number, struct buffer *bytes);

/* A parsed table, with its bytes in the same allocation; free() it. */
int net_table(struct net *net, u32 node, struct ftr_table **table);

/* A node's entry in the directory. */
int net_peer(struct net *net, u32 node, struct ftr_peer *peer);

#endif
