// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/prefix.h"
#include "node/fib.h"

#define FIB_MAGIC	"FTRP"
#define FIB_VERSION	1

/* The default of net.ipv6.neigh.default.gc_thresh3. */
#define MOST_NEIGHBORS	1024

static const u8 families[] = { AF_INET6, AF_INET };

int prefix_compare(const void *a, const void *b)
{
	const struct prefix *x = a, *y = b;

	return x->family - y->family ?: memcmp(x->address, y->address, sizeof(x->address)) ?:
	       x->len - y->len;
}

static struct fib_entry *add(struct fib *fib, enum fib_kind kind, const struct prefix *prefix)
{
	struct fib_entry *entry = array_push(fib->entries, fib->count);

	entry->prefix = *prefix;
	entry->kind = kind;
	return entry;
}

static int add_node(struct fib *fib, struct net *net, u32 number, bool own)
{
	struct prefix address;
	struct node node;
	int status = net_node(net, number, &node);

	if (status)
		return status;
	for (size_t i = 0; i < ARRAY_SIZE(families); i++)
		if (node_address(&node, families[i], &address))
			add(fib, own ? FIB_ADDRESS : FIB_NODE, &address);
	for (u32 i = 0; i < node.prefix_count; i++) {
		struct fib_entry *entry = add(fib, own ? FIB_BEHIND : FIB_VIA, &node.prefixes[i]);

		if (!own && node_address(&node, entry->prefix.family, &address))
			memcpy(entry->gateway, address.address, sizeof(entry->gateway));
	}
	node_free(&node);
	return 0;
}

/* A default route overlaps everything, and loses to any other. */
static bool contends(const struct prefix *pool, const struct prefix *other)
{
	return other->len && (prefix_contains(pool, other) || prefix_contains(other, pool));
}

static void use_pool(struct fib *fib, const struct prefix *pool, const struct prefix *taken,
		     u32 taken_count)
{
	u32 kept = 0;

	for (u32 i = 0; i < taken_count; i++)
		if (contends(pool, &taken[i]))
			return;
	for (u32 i = 0; i < fib->count; i++)
		if ((fib->entries[i].kind == FIB_VIA || fib->entries[i].kind == FIB_BEHIND) &&
		    contends(pool, &fib->entries[i].prefix))
			return;
	for (u32 i = 0; i < fib->count; i++)
		if (fib->entries[i].kind != FIB_NODE ||
		    !prefix_contains(pool, &fib->entries[i].prefix))
			fib->entries[kept++] = fib->entries[i];
	if (kept == fib->count)
		return;
	fib->entries[kept] = (struct fib_entry){ .prefix = *pool, .kind = FIB_POOL };
	fib->count = kept + 1;
}

/*
 * Without a gateway the stack keeps a neighbour entry for each IPv6 destination,
 * and thrashes when there are many. The device ignores a link-local gateway. Small
 * networks go without, so that users' routes through a node need no "onlink".
 */
static void spare_neighbors(struct fib *fib)
{
	static const u8 link_local[16] = { 0xfe, 0x80, [15] = 1 };

	for (struct fib_entry *entry = fib->entries; entry < fib->entries + fib->count; entry++)
		if (entry->prefix.family == AF_INET6 &&
		    (entry->kind == FIB_POOL || entry->kind == FIB_NODE))
			memcpy(entry->gateway, link_local, sizeof(link_local));
}

int fib_make(struct fib *fib, struct net *net, u32 node, const u32 *peers, u32 peer_count,
	     const struct prefix *taken, u32 taken_count)
{
	const struct net_summary *summary = net_summary(net);
	u32 count = peers ? peer_count : summary->params.nodes;
	int status;

	*fib = (struct fib){};
	status = add_node(fib, net, node, true);
	for (u32 i = 0; !status && i < count; i++) {
		u32 peer = peers ? peers[i] : i;

		if (peer != node)
			status = add_node(fib, net, peer, false);
	}
	if (!status && !peers) {
		use_pool(fib, &summary->pool6, taken, taken_count);
		use_pool(fib, &summary->pool4, taken, taken_count);
	}
	if (!status && count > MOST_NEIGHBORS)
		spare_neighbors(fib);
	return status;
}

static int by_precedence(const void *a, const void *b)
{
	const struct fib_entry *x = a, *y = b;

	return prefix_compare(x, y) ?: x->staged - y->staged ?: x->kind - y->kind;
}

static void append(struct fib *to, const struct fib *from, bool staged)
{
	for (u32 i = 0; from && i < from->count; i++) {
		struct fib_entry *entry = array_push(to->entries, to->count);

		*entry = from->entries[i];
		entry->staged = staged;
	}
}

void fib_merge(struct fib *merged, const struct fib *active, const struct fib *staged)
{
	struct prefix owned = {};	/* the widest active prefix round the entry at hand */
	u32 kept = 0;

	*merged = (struct fib){};
	append(merged, active, false);
	append(merged, staged, true);
	if (merged->count)
		qsort(merged->entries, merged->count, sizeof(*merged->entries), by_precedence);
	for (u32 i = 0; i < merged->count; i++) {
		struct fib_entry entry = merged->entries[i];
		bool inside = prefix_contains(&owned, &entry.prefix);

		if (kept && !prefix_compare(&entry, &merged->entries[kept - 1]))
			continue;
		if (entry.staged && inside && entry.kind != FIB_ADDRESS)
			continue;
		if (!entry.staged && !inside && entry.kind != FIB_POOL && entry.prefix.len)
			owned = entry.prefix;
		merged->entries[kept++] = entry;
	}
	merged->count = kept;
}

const struct fib_entry *fib_find(const struct fib *merged, const struct prefix *prefix)
{
	if (!merged->count)
		return NULL;
	return bsearch(prefix, merged->entries, merged->count, sizeof(*merged->entries),
		       prefix_compare);
}

void fib_write(const struct fib *fib, struct buffer *note)
{
	put_bytes(note, FIB_MAGIC, FTR_MAGIC_BYTES);
	put_varint(note, FIB_VERSION);
	put_text(note, fib->net_path ?: "");
	for (u32 i = 0; i < fib->count; i++) {
		const struct fib_entry *entry = &fib->entries[i];
		size_t bytes = family_bits(entry->prefix.family) / 8;

		put_varint(note, entry->kind);
		put_varint(note, entry->prefix.len);
		put_blob(note, entry->prefix.address, bytes);
		if (entry->kind >= FIB_POOL)
			put_bytes(note, entry->gateway, bytes);
	}
}

static void read_entry(struct ftr_reader *reader, struct fib_entry *entry)
{
	size_t bytes;

	entry->kind = ftr_read_varint(reader, FIB_KINDS - 1);
	entry->prefix.len = ftr_read_varint(reader, family_bits(AF_INET6));
	bytes = ftr_read_varint(reader, sizeof(entry->prefix.address));
	entry->prefix.family = bytes == sizeof(struct in_addr) ? AF_INET : AF_INET6;
	if (8 * bytes != family_bits(entry->prefix.family) || entry->prefix.len > 8 * bytes)
		ftr_read_fail(reader);
	ftr_read_copy(reader, entry->prefix.address, bytes);
	if (entry->kind >= FIB_POOL)
		ftr_read_copy(reader, entry->gateway, bytes);
}

int fib_read(struct fib *fib, struct ftr_bytes note)
{
	struct ftr_reader reader = ftr_reader(note);
	struct ftr_bytes path;

	*fib = (struct fib){};
	if (!note.len)
		return 0;
	if (ftr_read_magic(&reader, FIB_MAGIC) != FIB_VERSION)
		ftr_read_fail(&reader);
	path = ftr_read_blob(&reader, PATH_MAX);
	if (path.len)
		fib->net_path = xstrndup((const char *)path.data, path.len);
	while (reader.left)
		read_entry(&reader, array_push(fib->entries, fib->count));
	if (reader.bad)
		return fail(STATUS_SYSTEM,
			    "another program, or a later ftroute, loaded this node; 'ftroute unload' starts afresh");
	return 0;
}

void fib_free(struct fib *fib)
{
	free(fib->entries);
	free(fib->net_path);
	*fib = (struct fib){};
}
