// SPDX-License-Identifier: GPL-2.0-only
/* A link's label for forbidden-set routing (section 5.1), from the tables at its ends. */
#include "base/memory.h"
#include "core/source/avoid.h"
#include "netfile/format.h"
#include "tree/cut_labels.h"

struct ends {
	struct ftr_table *table[2];
	struct ftr_crossing crossing;	/* its places change from tree to tree */
	u64 lightest;
};

/* Leaves @out empty if the link has no part in the tree. */
static void put_entry(struct buffer *out, struct ends *ends, const struct ftr_tree *const tree[2])
{
	struct ftr_crossing *crossing = &ends->crossing;
	struct ftr_tree_info info[2];

	for (int side = 0; side < 2; side++) {
		ftr_tree_info(ends->table[side], tree[side], &info[side]);
		crossing->end[side] = info[side].place;
	}
	for (int side = 0; side < 2; side++) {
		struct ftr_bytes cut = ftr_find_cut(&info[side], crossing->link);

		if (tree[side]->parent != crossing->port[side])
			continue;
		if (info[side].labelled) {
			put_bytes(out, cut.data, cut.len);
		} else {
			put_varint(out, FTR_FORM_RANGE);
			put_span(out, &info[side].place.span);
		}
		return;
	}
	if (info[0].labelled && (crossing->weight - 1) >> info[0].scale < ends->lightest) {
		put_varint(out, FTR_FORM_CROSSING);
		put_crossing(out, crossing);
	}
}

static void put_entries(struct buffer *out, struct ends *ends)
{
	struct buffer entry = {};

	for (u32 i = 0; i < ends->table[0]->tree_count; i++, entry.len = 0) {
		const struct ftr_tree *tree[2] = { &ends->table[0]->trees[i] };

		tree[1] = ftr_find_tree(ends->table[1], tree[0]->id);
		if (tree[1])
			put_entry(&entry, ends, tree);
		if (entry.len) {
			put_varint(out, tree[0]->id);
			put_blob(out, entry.data, entry.len);
		}
	}
	buffer_free(&entry);
}

static int open_end(struct net *net, struct ends *ends, int side, u32 node)
{
	int status = net_table(net, node, &ends->table[side]);

	for (u32 port = 0; !status && port < ends->table[side]->port_count; port++) {
		if (ends->table[side]->ports[port].link == ends->crossing.link) {
			ends->crossing.port[side] = port;
			return 0;
		}
	}
	return status ?: net_damaged(net, "a link is missing from a table");
}

int net_avoid_bytes(struct net *net, u32 number, struct buffer *bytes)
{
	struct ends ends = { .crossing.link = number, .lightest = net_summary(net)->lightest };
	struct link link;
	int status = net_link(net, number, &link) ?: open_end(net, &ends, 0, link.end[0]) ?:
		     open_end(net, &ends, 1, link.end[1]);

	if (!status) {
		ends.crossing.weight = link.weight;
		put_bytes(bytes, FTR_AVOID_MAGIC, FTR_MAGIC_BYTES);
		put_varint(bytes, FTR_AVOID_VERSION);
		put_u64(bytes, net_summary(net)->params.fingerprint);
		put_varint(bytes, number);
		put_varint(bytes, link.end[0]);
		put_varint(bytes, link.end[1]);
		put_entries(bytes, &ends);
	}
	free(ends.table[0]);
	free(ends.table[1]);
	link_free(&link);
	return status;
}
