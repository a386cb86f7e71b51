// SPDX-License-Identifier: GPL-2.0-only
#include "core/hash.h"
#include "core/report.h"
#include "core/spread.h"

/* A packet with the route of @header and @payload bytes after it, or NULL. */
static struct ftr_header *spawn_like(const struct ftr_node *node, const struct ftr_header *header,
				     enum ftr_kind kind, unsigned int payload, u16 port)
{
	unsigned int len = ftr_header_len(header) + payload;
	void *bytes = node->ops->spawn(node, len, port);
	struct ftr_header *copy = bytes;

	if (!bytes)
		return NULL;
	memcpy(bytes, (const u8 *)header, ftr_header_len(header));
	ftr_set_len(copy, len);
	/* The source sends probes with the label of a spread packet, to find its fault. */
	copy->flow = cpu_to_be32(6U << 28 | (ftr_spread_of(header) ? ftr_flow(header) : 0));
	copy->payload_type = FTR_NO_NEXT_HEADER;
	copy->kind = kind;
	return copy;
}

static bool wanted(const struct ftr_node *node, const struct ftr_header *header)
{
	return !(header->flags & FTR_QUIET) && node->ops->may_report(node, header);
}

__be32 ftr_report_checksum(const struct ftr_header *header, unsigned int len)
{
	const __be32 keys[] = {
		header->tree, cpu_to_be32(ftr_fault_link(header)), header->near, header->far,
	};
	u64 seed = ftr_hash_bytes(header->siblings, keys, sizeof(keys));

	return cpu_to_be32(ftr_hash_bytes(seed, ftr_payload(header), len - ftr_header_len(header)));
}

bool ftr_report(const struct ftr_node *node, const struct ftr_tree_info *info,
		const struct ftr_header *header)
{
	struct ftr_bytes label = ftr_find_cut(info, ftr_fault_link(header));
	unsigned int mtu = node->table->params.mtu, room, offset;

	if (!label.len || ftr_header_len(header) > ftr_header_limit(mtu))
		return false;
	if (!wanted(node, header))
		return true;
	/* A link on the way back may be narrower than the network was compiled for. */
	if (ftr_header_len(header) <= ftr_header_limit(FTR_MIN_MTU) / 2)
		mtu = FTR_MIN_MTU;
	room = mtu - ftr_header_len(header) - sizeof(struct ftr_report);
	/* Leave space for a repair path, in case a link on the way back is dead. */
	if (node->table->params.repairs && room >= FTR_MAX_REPAIR_BYTES + FTR_REPORT_GRAIN)
		room -= FTR_MAX_REPAIR_BYTES;
	room -= room % FTR_REPORT_GRAIN;
	for (offset = 0; offset < label.len; offset += room) {
		unsigned int piece = min_t(unsigned int, room, label.len - offset);
		struct ftr_report *report;
		struct ftr_header *copy;

		copy = spawn_like(node, header, FTR_REPORT, sizeof(*report) + piece, FTR_NO_PORT);
		if (!copy)
			break;
		report = ftr_payload(copy);
		report->total = cpu_to_be32(label.len);
		report->offset = cpu_to_be32(offset);
		memcpy(report->piece, label.data + offset, piece);
		if (node->table->params.version > 1)
			copy->checksum = ftr_report_checksum(copy, ftr_header_len(copy) +
								   sizeof(*report) + piece);
	}
	return true;
}

bool ftr_fetch(const struct ftr_node *node, const struct ftr_header *header, unsigned int step)
{
	unsigned int word;

	for (word = step + 1; word <= step + header->siblings; word++) {
		u16 port = ftr_has_word(header, word) ? ftr_word(header, word) : FTR_NO_PORT;

		if (port >= node->table->port_count || !node->ops->alive(node, port))
			continue;
		if (wanted(node, header))
			spawn_like(node, header, FTR_FETCH, 0, port);
		return true;
	}
	return false;
}

void ftr_notify(const struct ftr_node *node, const struct ftr_header *header)
{
	struct ftr_header *notice;

	if (!wanted(node, header))
		return;
	notice = spawn_like(node, header, FTR_NOTICE, 0, FTR_NO_PORT);
	if (notice)
		ftr_reverse(node->table, notice);
}
