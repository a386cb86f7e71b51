// SPDX-License-Identifier: GPL-2.0-only
#include <xxhash.h>

#include "base/memory.h"
#include "netfile/shares.h"
#include "netfile/write.h"

struct net_writer {
	FILE *file;
	u32 version;
	u64 offset;
	u8 block[NET_BLOCK];
	struct buffer checksums;
	struct buffer indexes[NET_LISTS];
};

static void flush_block(struct net_writer *writer, size_t len)
{
	put_u64(&writer->checksums, XXH3_64bits(writer->block, len));
	fwrite(writer->block, 1, len, writer->file);
}

static void write_bytes(struct net_writer *writer, const void *data, size_t len)
{
	while (len) {
		size_t at = writer->offset % NET_BLOCK, part = min_t(size_t, len, NET_BLOCK - at);

		memcpy(writer->block + at, data, part);
		data = (const u8 *)data + part;
		len -= part;
		writer->offset += part;
		if (at + part == NET_BLOCK)
			flush_block(writer, NET_BLOCK);
	}
}

struct net_writer *net_write_begin(FILE *file, u32 version)
{
	struct net_head head = { .version = __cpu_to_le16(version) };
	struct net_writer *writer = xcalloc(1, sizeof(*writer));

	writer->file = file;
	writer->version = version;
	memcpy(head.magic, NET_MAGIC, sizeof(head.magic));
	write_bytes(writer, &head, sizeof(head));
	return writer;
}

void net_write_record(struct net_writer *writer, enum net_list list, const struct buffer *record)
{
	if (!writer->indexes[list].len)
		put_u64(&writer->indexes[list], writer->offset);
	write_bytes(writer, record->data, record->len);
	put_u64(&writer->indexes[list], writer->offset);
}

static int by_name(const void *a, const void *b, void *nodes)
{
	const struct node *all = nodes;

	return strcmp(all[*(const u32 *)a].name, all[*(const u32 *)b].name);
}

void net_write_topology(struct net_writer *writer, const struct graph *graph, const u32 *component)
{
	u32 *order = xcalloc(graph->node_count, sizeof(u32));
	struct buffer record = {};

	for (u32 node = 0; node < graph->node_count; node++, record.len = 0) {
		order[node] = node;
		put_node(&record, writer->version, &graph->nodes[node], component[node]);
		if (writer->version > 1)
			put_shares(&record, &graph->nodes[node]);
		net_write_record(writer, NET_NODES, &record);
	}
	qsort_r(order, graph->node_count, sizeof(u32), by_name, graph->nodes);
	for (u32 i = 0; i < graph->node_count; i++, record.len = 0) {
		put_varint(&record, order[i]);
		net_write_record(writer, NET_NAME_ORDER, &record);
	}
	for (u32 link = 0; link < graph->link_count; link++, record.len = 0) {
		put_link(&record, writer->version, &graph->links[link]);
		net_write_record(writer, NET_LINKS, &record);
	}
	buffer_free(&record);
	free(order);
}

static void write_summary(struct net_writer *writer, struct net_summary *summary)
{
	struct buffer record = {};

	summary->params.fingerprint = 0;
	put_summary(&record, summary);
	put_bytes(&record, writer->checksums.data, writer->checksums.len);
	put_bytes(&record, writer->block, writer->offset % NET_BLOCK);
	summary->params.fingerprint = XXH3_64bits(record.data, record.len);
	record.len = 0;
	put_summary(&record, summary);
	net_write_record(writer, NET_SUMMARY, &record);
	buffer_free(&record);
}

void net_write_end(struct net_writer *writer, struct net_summary *summary)
{
	struct buffer *tail = &writer->checksums;
	struct net_trailer trailer;

	write_summary(writer, summary);
	for (int list = 0; list < NET_LISTS; list++) {
		struct buffer *index = &writer->indexes[list];

		if (!index->len)
			put_u64(index, writer->offset);
		trailer.lists[list].index = __cpu_to_le64(writer->offset);
		trailer.lists[list].count = __cpu_to_le64(index->len / sizeof(u64) - 1);
		write_bytes(writer, index->data, index->len);
		buffer_free(index);
	}
	if (writer->offset % NET_BLOCK)
		flush_block(writer, writer->offset % NET_BLOCK);
	trailer.covered = __cpu_to_le64(writer->offset);
	put_bytes(tail, &trailer, offsetof(struct net_trailer, checksum));
	put_u64(tail, XXH3_64bits(tail->data, tail->len));
	fwrite(tail->data, 1, tail->len, writer->file);
	buffer_free(tail);
	free(writer);
}
