// SPDX-License-Identifier: GPL-2.0-only
/* Tables and directories out of a NET file, as the core takes them. */
#include "base/error.h"
#include "base/memory.h"
#include "netfile/format.h"

int net_table_bytes(struct net *net, u32 node, struct buffer *bytes)
{
	struct ftr_bytes record;
	int status = net_record(net, NET_TABLES, node, &record);

	if (status)
		return status;
	put_params(bytes, &net_summary(net)->params);
	put_bytes(bytes, record.data, record.len);
	return 0;
}

static const char *parse_table(struct ftr_bytes bytes, struct ftr_table **table)
{
	size_t size;
	const char *problem = ftr_table_measure(bytes, &size);

	if (problem)
		return problem;
	*table = xcalloc(1, size + bytes.len);
	bytes.data = memcpy((u8 *)*table + size, bytes.data, bytes.len);
	return ftr_table_parse(bytes, *table);
}

static bool links_in_range(const struct ftr_table *table, u32 links)
{
	for (u32 port = 0; port < table->port_count; port++)
		if (table->ports[port].link >= links)
			return false;
	return true;
}

int net_table(struct net *net, u32 node, struct ftr_table **table)
{
	struct buffer bytes = {};
	int status = net_table_bytes(net, node, &bytes);
	const char *problem;

	*table = NULL;
	if (status)
		return status;
	problem = parse_table((struct ftr_bytes){ bytes.data, bytes.len }, table);
	buffer_free(&bytes);
	if (!problem &&
	    ((*table)->node != node || !links_in_range(*table, net_summary(net)->links)))
		problem = "a table is not its node's";
	if (!problem)
		return 0;
	free(*table);
	*table = NULL;
	return net_damaged(net, problem);
}

int net_peer(struct net *net, u32 node, struct ftr_peer *peer)
{
	struct ftr_reader reader;
	int status = net_read(net, NET_PEERS, node, &reader);

	if (status)
		return status;
	ftr_read_peer(&reader, net_summary(net)->params.version, peer);
	if (!ftr_read_done(&reader) || peer->node != node)
		return net_damaged(net, "a node's label is unreadable");
	return 0;
}

int net_directory_bytes(struct net *net, const u32 *nodes, u32 count, struct buffer *bytes)
{
	const struct ftr_params *params = &net_summary(net)->params;

	if (!nodes)
		count = params->nodes;
	put_directory_head(bytes, params, count);
	for (u32 i = 0; i < count; i++) {
		struct ftr_bytes record;
		int status = net_record(net, NET_PEERS, nodes ? nodes[i] : i, &record);

		if (status)
			return status;
		put_bytes(bytes, record.data, record.len);
	}
	return 0;
}
