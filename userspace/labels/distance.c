// SPDX-License-Identifier: GPL-2.0-only
/* Distance labels are built from the routing tables, which contain all that they need. */
#include "base/memory.h"
#include "core/source/source.h"
#include "labels/distance.h"
#include "tree/tree.h"

static int distance_open(struct net *net, void **state)
{
	*state = net;
	return 0;
}

static void distance_close(void *state)
{
}

/*
 * Returns the role of @tree in @peer's label. A label may list a tree twice. The last entry wins,
 * because it is the one that says whether the tree spans the whole component.
 */
static unsigned int role_in(const struct ftr_peer *peer, u32 tree)
{
	struct ftr_reader reader = ftr_reader(peer->label);
	unsigned int role = ROLE_MEMBER;
	struct ftr_home home;

	while (ftr_read_home(&reader, &home))
		if (home.tree == tree)
			role = home.role;
	return role;
}

static int distance_put_node(void *state, u32 node, struct buffer *out)
{
	const struct net_summary *summary = net_summary(state);
	struct ftr_table *table;
	struct ftr_peer peer;
	int status = net_peer(state, node, &peer) ?: net_table(state, node, &table);

	if (status)
		return status;
	put_u64(out, summary->params.seed);
	put_varint(out, summary->exponent + EXPONENT_BIAS);
	put_varint(out, node);
	for (u32 i = 0; i < table->tree_count; i++) {
		struct ftr_tree_info info;

		ftr_tree_info(table, &table->trees[i], &info);
		if (!info.labelled)
			continue;
		put_varint(out, table->trees[i].id);
		put_varint(out, role_in(&peer, table->trees[i].id));
		put_span(out, &info.place.span);
	}
	free(table);
	return 0;
}

/* Copies the entries for labelled trees from a link's label for `ftroute avoid`. */
static void put_entries(struct buffer *out, const struct buffer *avoid)
{
	struct ftr_reader reader = ftr_reader((struct ftr_bytes){ avoid->data, avoid->len });

	ftr_read_magic(&reader, FTR_AVOID_MAGIC);
	ftr_read_u64(&reader);
	for (int link_and_ends = 0; link_and_ends < 3; link_and_ends++)
		ftr_read_varint(&reader, U32_MAX);
	while (reader.left) {
		u32 tree = ftr_read_varint(&reader, U32_MAX);
		struct ftr_bytes label = ftr_read_blob(&reader, FTR_MAX_CUT_BYTES);

		if (label.len && label.data[0] != FTR_FORM_RANGE) {
			put_varint(out, tree);
			put_blob(out, label.data, label.len);
		}
	}
}

/*
 * Parallel links may differ in weight, and so belong to different trees. Each therefore gets its
 * own entries.
 */
static int distance_put_links(void *state, const struct link_set *links, struct buffer *out)
{
	struct buffer avoid = {}, entries = {};
	int status = 0;

	for (u32 i = 0; i < links->count; i++) {
		avoid.len = 0;
		entries.len = 0;
		status = net_avoid_bytes(state, links->links[i], &avoid);
		if (status)
			break;
		put_entries(&entries, &avoid);
		put_varint(out, links->links[i]);
		put_blob(out, entries.data, entries.len);
	}
	buffer_free(&avoid);
	buffer_free(&entries);
	return status;
}

static int distance_link_ends(void *state, u32 link, u32 ends[2])
{
	return net_link_ends(state, link, ends);
}

const struct scheme_ops distance_scheme = {
	.open = distance_open,
	.close = distance_close,
	.put_node = distance_put_node,
	.put_links = distance_put_links,
	.link_ends = distance_link_ends,
	.decode = distance_decode,
};
