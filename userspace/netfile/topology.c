// SPDX-License-Identifier: GPL-2.0-only
/* The topology that a NET file keeps for people and for the lab. No node is sent it. */
#include "base/error.h"
#include "base/memory.h"
#include "netfile/format.h"
#include "netfile/shares.h"

static int node_head(struct net *net, u32 node, const char **name, u32 *component)
{
	struct ftr_reader reader;
	int status = net_read(net, NET_NODES, node, &reader);

	if (status)
		return status;
	read_node_head(&reader, name, component);
	return reader.bad ? net_damaged(net, "a node's name is unreadable") : 0;
}

int net_name(struct net *net, u32 node, const char **name)
{
	u32 component;

	return node_head(net, node, name, &component);
}

int net_component(struct net *net, u32 node, u32 *component)
{
	const char *name;

	return node_head(net, node, &name, component);
}

int net_node(struct net *net, u32 node, struct node *info)
{
	struct ftr_reader reader;
	int status = net_read(net, NET_NODES, node, &reader);

	*info = (struct node){};
	if (status)
		return status;
	read_node(&reader, net_summary(net)->params.version, info);
	if (net_summary(net)->params.version > 1)
		read_shares(&reader, info);
	if (!reader.bad)
		return 0;
	node_free(info);
	*info = (struct node){};
	return net_damaged(net, "a node is unreadable");
}

int net_link(struct net *net, u32 number, struct link *link)
{
	struct ftr_reader reader;
	int status = net_read(net, NET_LINKS, number, &reader);

	*link = (struct link){};
	if (status)
		return status;
	read_link(&reader, &net_summary(net)->params, link);
	return reader.bad ? net_damaged(net, "a link is unreadable") : 0;
}

int net_graph(struct net *net, struct graph *graph)
{
	const struct net_summary *summary = net_summary(net);
	int status = 0;

	*graph = (struct graph){
		.exponent = summary->exponent,
		.geographic = summary->geographic,
		.pool6 = summary->pool6,
		.pool4 = summary->pool4,
	};
	for (u32 number = 0; number < summary->params.nodes && !status; number++) {
		struct node *node = array_push(graph->nodes, graph->node_count);

		status = net_node(net, number, node);
		if (node->share_count)
			graph->shared_count = max_t(u32, graph->shared_count,
						    node->shares[node->share_count - 1].number + 1);
	}
	for (u32 link = 0; link < summary->links && !status; link++)
		status = net_link(net, link, array_push(graph->links, graph->link_count));
	status = status ?: graph_index(graph);
	if (status)
		graph_free(graph);
	return status;
}

int net_link_ends(struct net *net, u32 number, u32 ends[2])
{
	struct link link = {};
	int status = net_link(net, number, &link);

	memcpy(ends, link.end, sizeof(link.end));
	link_free(&link);
	return status;
}
