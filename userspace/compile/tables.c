// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/parallel.h"
#include "compile/records.h"
#include "compile/tables.h"
#include "netfile/shares.h"
#include "tree/tree.h"

/* Blocks put together before any is written, for each thread. */
#define WAVE_BLOCKS 16

struct finished {
	struct buffer table;	/* less the parameters, which are common */
	struct buffer peer;
	size_t port_bytes;
	size_t label_bytes;
};

struct job {
	const struct plan *plan;
	struct bins *bins;
	u32 first_block;
	struct finished *finished;	/* by node */
};

static void put_identity(struct buffer *out, const struct graph *graph, u32 node)
{
	put_varint(out, node);
	put_bytes(out, &graph->nodes[node].address6, sizeof(struct in6_addr));
	put_bytes(out, &graph->nodes[node].address4, sizeof(struct in_addr));
	put_text(out, graph->nodes[node].name);
}

static int by_value(const void *left, const void *right)
{
	u64 a = *(const u64 *)left, b = *(const u64 *)right;

	return (a > b) - (a < b);
}

/* For each port, how many before it lead to the same neighbour. */
static u16 *find_ordinals(const struct arc *arcs, u32 degree)
{
	u16 *ordinals = xcalloc(degree, sizeof(u16));
	u64 *keys = xcalloc(degree, sizeof(u64));

	for (u32 port = 0; port < degree; port++)
		keys[port] = (u64)arcs[port].to << 16 | port;
	qsort(keys, degree, sizeof(u64), by_value);
	for (u32 i = 1; i < degree; i++)
		if (keys[i] >> 16 == keys[i - 1] >> 16)
			ordinals[(u16)keys[i]] = ordinals[(u16)keys[i - 1]] + 1;
	free(keys);
	return ordinals;
}

static void put_ports(struct buffer *out, const struct plan *plan, u32 node)
{
	const struct graph *graph = plan->graph;
	const struct arc *arcs = &graph->arcs[graph->first[node]];
	u32 degree = graph_degree(graph, node);
	u16 *ordinals = find_ordinals(arcs, degree);

	put_varint(out, degree);
	for (u32 port = 0; port < degree; port++) {
		put_varint(out, arcs[port].link);
		put_varint(out, arcs[port].to);
		put_varint(out, ordinals[port]);
		put_varint(out, graph->links[arcs[port].link].weight);
		put_text(out, graph->nodes[arcs[port].to].name);
		if (plan->options->version > 1) {
			struct ftr_bytes bypass = {};

			if (plan->options->repairs)
				bypass = plan->bypasses.of[graph->first[node] + port];
			put_varint(out, graph_port(graph, arcs[port].link, arcs[port].to));
			put_varint(out, graph_degree(graph, arcs[port].to));
			put_blob(out, bypass.data, bypass.len);
		}
	}
	free(ordinals);
}

static void put_trees(struct buffer *out, const struct record *records, size_t count)
{
	u32 next = 0;

	put_varint(out, count);
	for (size_t i = 0; i < count; i++) {
		put_varint(out, records[i].tree - next);
		put_bytes(out, records[i].data, records[i].len);
		next = records[i].tree + 1;
	}
}

static int by_tree(const void *tree, const void *record)
{
	u32 a = *(const u32 *)tree, b = ((const struct record *)record)->tree;

	return (a > b) - (a < b);
}

static void put_label(struct buffer *out, const struct homes *homes, const struct record *records,
		      size_t count)
{
	for (const struct home *home = homes->all; home < homes->all + homes->count; home++) {
		const struct record *record = bsearch(&home->tree, records, count, sizeof(*records),
						      by_tree);
		struct ftr_place place;

		/* A direct tree of its root alone is not built. */
		if (!record)
			continue;
		place = record_place(record);
		put_varint(out, home->role);
		put_varint(out, home->scale);
		put_varint(out, home->tree);
		put_place(out, &place);
	}
}

/* From version 2 on, a table and a peer end with the escape label and a list of extensions. */
static void put_ending(struct buffer *out, const struct plan *plan, u32 node, bool is_peer)
{
	bool shares = is_peer && plan->graph->nodes[node].share_count;

	if (plan->options->version == 1)
		return;
	put_blob(out, plan->escape_labels[node].data, plan->escape_labels[node].len);
	put_varint(out, shares);
	if (shares) {
		put_varint(out, FTR_PEER_SHARES);
		put_shares(out, &plan->graph->nodes[node]);
	}
}

static void finish_node(const struct plan *plan, u32 node, const struct record *records,
			size_t count, struct finished *finished)
{
	struct buffer label = {};
	size_t start;

	put_identity(&finished->table, plan->graph, node);
	start = finished->table.len;
	put_ports(&finished->table, plan, node);
	finished->port_bytes = finished->table.len - start;
	put_trees(&finished->table, records, count);
	put_ending(&finished->table, plan, node, false);

	put_label(&label, &plan->homes[node], records, count);
	put_identity(&finished->peer, plan->graph, node);
	put_blob(&finished->peer, label.data, label.len);
	put_ending(&finished->peer, plan, node, true);
	finished->label_bytes = label.len + plan->escape_labels[node].len;
	buffer_free(&label);
}

static void finish_block(void *context, unsigned int thread, size_t index)
{
	const struct job *job = context;
	u32 number = job->first_block + index, node = number * BIN_NODES;
	struct block block;

	bins_take(job->bins, number, &block);
	for (u32 i = 0; i < BIN_NODES && node < job->plan->graph->node_count; i++, node++)
		finish_node(job->plan, node, block.records + block.first[i],
			    block.first[i + 1] - block.first[i], &job->finished[node]);
	bins_release(job->bins, number, &block);
}

static int write_table(const struct graph *graph, u32 node, struct finished *finished,
		       struct net_writer *writer, struct net_summary *summary, size_t common)
{
	size_t len = common + finished->table.len;

	net_write_record(writer, NET_TABLES, &finished->table);
	buffer_free(&finished->table);
	tally_add(&summary->table_bytes, len);
	tally_add(&summary->treeside_bytes, len - finished->port_bytes);
	tally_add(&summary->node_label_bytes, finished->label_bytes);
	summary->directory_bytes += finished->peer.len;
	if (len > FTR_MAX_TABLE_BYTES)
		return fail(STATUS_INPUT,
			    "the table of '%s' would be %zu bytes, and the limit is %u; raise -k or lower -f",
			    graph->nodes[node].name, len, FTR_MAX_TABLE_BYTES);
	return 0;
}

int tables_write(const struct plan *plan, struct bins *bins, struct net_writer *writer,
		 struct net_summary *summary)
{
	u32 nodes = plan->graph->node_count, wave = WAVE_BLOCKS * plan->options->threads, node = 0;
	struct job job = { plan, bins, 0, xcalloc(nodes, sizeof(struct finished)) };
	struct buffer common = {}, head = {};
	int status = 0;

	put_params(&common, &summary->params);
	put_directory_head(&head, &summary->params, nodes);
	summary->directory_bytes = head.len;
	for (; job.first_block < bins->blocks; job.first_block += wave) {
		parallel_run(NULL, plan->options->threads,
			     min_t(u32, wave, bins->blocks - job.first_block), finish_block, &job);
		for (; node < nodes && node / BIN_NODES < job.first_block + wave; node++)
			status = write_table(plan->graph, node, &job.finished[node], writer,
					     summary, common.len) ?: status;
	}
	for (node = 0; node < nodes; node++) {
		net_write_record(writer, NET_PEERS, &job.finished[node].peer);
		buffer_free(&job.finished[node].peer);
	}
	buffer_free(&common);
	buffer_free(&head);
	free(job.finished);
	return status;
}
