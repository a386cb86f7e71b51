// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/prefix.h"
#include "node/route_plan.h"

#define PLAN_MAGIC	"FTRP"
#define PLAN_VERSION	2

/* The default of net.ipv6.neigh.default.gc_thresh3. */
#define MOST_NEIGHBORS	1024

static const u8 families[] = { AF_INET6, AF_INET };

/*
 * Without a gateway the stack keeps a neighbour entry for each IPv6 destination, and thrashes
 * when there are many. The device ignores a link-local gateway.
 */
static const u8 link_local[16] = { 0xfe, 0x80, [15] = 1 };

int prefix_compare(const void *a, const void *b)
{
	const struct prefix *x = a, *y = b;

	return x->family - y->family ?: memcmp(x->address, y->address, sizeof(x->address)) ?:
	       x->len - y->len;
}

static struct plan_entry *add(struct route_plan *plan, enum plan_kind kind,
			      const struct prefix *prefix)
{
	struct plan_entry *entry = array_push(plan->entries, plan->count);

	entry->prefix = *prefix;
	entry->kind = kind;
	return entry;
}

/* The route names no node, because the module chooses the owner for each flow. */
static void add_share(struct route_plan *plan, enum plan_kind kind, const struct share *share)
{
	struct plan_entry *entry = add(plan, kind, &share->prefix);

	if (share->prefix.family == AF_INET6)
		memcpy(entry->gateway, link_local, sizeof(link_local));
}

/* @shared says by number which shared prefixes the plan has already. */
static int add_node(struct route_plan *plan, struct net *net, u32 number, bool own, bool *shared)
{
	struct prefix address;
	struct node node;
	int status = net_node(net, number, &node);

	if (status)
		return status;
	for (size_t i = 0; i < ARRAY_SIZE(families); i++)
		if (node_address(&node, families[i], &address))
			add(plan, own ? PLAN_ADDRESS : PLAN_NODE, &address);
	for (u32 i = 0; i < node.prefix_count; i++) {
		struct plan_entry *entry;

		entry = add(plan, own ? PLAN_BEHIND : PLAN_VIA, &node.prefixes[i]);
		if (!own && node_address(&node, entry->prefix.family, &address))
			memcpy(entry->gateway, address.address, sizeof(entry->gateway));
	}
	for (u32 i = 0; i < node.share_count; i++) {
		if (!shared[node.shares[i].number])
			add_share(plan, own ? PLAN_STANDBY : PLAN_VIA, &node.shares[i]);
		shared[node.shares[i].number] = true;
	}
	node_free(&node);
	return 0;
}

/* A default route does not count as a conflict, since any other route wins over it. */
static bool conflicts(const struct prefix *pool, const struct prefix *other)
{
	return other->len && (prefix_contains(pool, other) || prefix_contains(other, pool));
}

static void use_pool(struct route_plan *plan, const struct prefix *pool, const struct prefix *taken,
		     u32 taken_count)
{
	u32 kept = 0;

	for (u32 i = 0; i < taken_count; i++)
		if (conflicts(pool, &taken[i]))
			return;
	for (u32 i = 0; i < plan->count; i++)
		if ((plan->entries[i].kind >= PLAN_VIA || plan->entries[i].kind == PLAN_BEHIND) &&
		    conflicts(pool, &plan->entries[i].prefix))
			return;
	for (u32 i = 0; i < plan->count; i++)
		if (plan->entries[i].kind != PLAN_NODE ||
		    !prefix_contains(pool, &plan->entries[i].prefix))
			plan->entries[kept++] = plan->entries[i];
	if (kept == plan->count)
		return;
	plan->entries[kept] = (struct plan_entry){ .prefix = *pool, .kind = PLAN_POOL };
	plan->count = kept + 1;
}

/* Small networks do not get one, so that users can route through a node without "onlink". */
static void use_link_local_gateway(struct route_plan *plan)
{
	for (struct plan_entry *entry = plan->entries; entry < plan->entries + plan->count; entry++)
		if (entry->prefix.family == AF_INET6 &&
		    (entry->kind == PLAN_POOL || entry->kind == PLAN_NODE))
			memcpy(entry->gateway, link_local, sizeof(link_local));
}

int route_plan_make(struct route_plan *plan, struct net *net, u32 node, const u32 *peers,
		    u32 peer_count, const struct prefix *taken, u32 taken_count)
{
	const struct net_summary *summary = net_summary(net);
	u32 count = peers ? peer_count : summary->params.nodes;
	bool *shared = xcalloc(FTR_MAX_SHARED, sizeof(*shared));
	int status;

	*plan = (struct route_plan){};
	status = add_node(plan, net, node, true, shared);
	for (u32 i = 0; !status && i < count; i++) {
		u32 peer = peers ? peers[i] : i;

		if (peer != node)
			status = add_node(plan, net, peer, false, shared);
	}
	free(shared);
	if (!status && !peers) {
		use_pool(plan, &summary->pool6, taken, taken_count);
		use_pool(plan, &summary->pool4, taken, taken_count);
	}
	if (!status && count > MOST_NEIGHBORS)
		use_link_local_gateway(plan);
	return status;
}

static int by_precedence(const void *a, const void *b)
{
	const struct plan_entry *x = a, *y = b;

	return prefix_compare(x, y) ?: x->staged - y->staged ?: x->kind - y->kind;
}

static void append(struct route_plan *to, const struct route_plan *from, bool staged)
{
	/* If a standby route won over the node's own, packets could not leave the network. */
	bool could_win = to->placement.table ||
			 (to->placement.metric && to->placement.metric < DEFAULT_METRIC);

	for (u32 i = 0; i < from->count; i++) {
		struct plan_entry *entry = array_push(to->entries, to->count);

		*entry = from->entries[i];
		entry->staged = staged;
		if (entry->kind == PLAN_STANDBY && could_win)
			entry->kind = PLAN_BEHIND;
	}
}

void route_plan_merge(struct route_plan *merged, const struct route_plan *active,
		      const struct route_plan *staged)
{
	struct prefix owned = {};	/* the widest active prefix containing this entry */
	u32 kept = 0;

	*merged = (struct route_plan){ .placement = (active->count ? active : staged)->placement };
	append(merged, active, false);
	append(merged, staged, true);
	if (merged->count)
		qsort(merged->entries, merged->count, sizeof(*merged->entries), by_precedence);
	for (u32 i = 0; i < merged->count; i++) {
		struct plan_entry entry = merged->entries[i];
		bool inside = prefix_contains(&owned, &entry.prefix);

		if (kept && !prefix_compare(&entry, &merged->entries[kept - 1]))
			continue;
		if (entry.staged && inside && entry.kind != PLAN_ADDRESS)
			continue;
		if (!entry.staged && !inside && entry.kind != PLAN_POOL && entry.prefix.len)
			owned = entry.prefix;
		merged->entries[kept++] = entry;
	}
	merged->count = kept;
}

const struct plan_entry *route_plan_find(const struct route_plan *merged,
					 const struct prefix *prefix)
{
	if (!merged->count)
		return NULL;
	return bsearch(prefix, merged->entries, merged->count, sizeof(*merged->entries),
		       prefix_compare);
}

static void write_settings(const struct route_plan *plan, struct buffer *note)
{
	put_varint(note, plan->placement.table);
	put_varint(note, plan->placement.metric);
	put_text(note, plan->placement.vrf);
	tunnel_plan_write(&plan->tunnels, note);
}

static void read_settings(struct ftr_reader *reader, struct route_plan *plan)
{
	struct placement *placement = &plan->placement;

	placement->table = ftr_read_varint(reader, U32_MAX);
	placement->metric = ftr_read_varint(reader, U32_MAX);
	ftr_read_copy(reader, placement->vrf, ftr_read_varint(reader, sizeof(placement->vrf) - 1));
	tunnel_plan_read(reader, &plan->tunnels);
}

/* A plan with no settings is written as version 1, which the tool of release 0.1 can read. */
void route_plan_write(const struct route_plan *plan, struct buffer *note)
{
	bool settings = plan->placement.table || plan->placement.metric || *plan->placement.vrf ||
			plan->tunnels.count;

	put_bytes(note, PLAN_MAGIC, FTR_MAGIC_BYTES);
	put_varint(note, settings ? PLAN_VERSION : 1);
	put_text(note, plan->net_path ?: "");
	if (settings)
		write_settings(plan, note);
	for (u32 i = 0; i < plan->count; i++) {
		const struct plan_entry *entry = &plan->entries[i];
		size_t bytes = family_bits(entry->prefix.family) / 8;

		put_varint(note, entry->kind);
		put_varint(note, entry->prefix.len);
		put_blob(note, entry->prefix.address, bytes);
		if (entry->kind >= PLAN_POOL)
			put_bytes(note, entry->gateway, bytes);
	}
}

static void read_entry(struct ftr_reader *reader, struct plan_entry *entry)
{
	size_t bytes;

	entry->kind = ftr_read_varint(reader, PLAN_KINDS - 1);
	entry->prefix.len = ftr_read_varint(reader, family_bits(AF_INET6));
	bytes = ftr_read_varint(reader, sizeof(entry->prefix.address));
	entry->prefix.family = bytes == sizeof(struct in_addr) ? AF_INET : AF_INET6;
	if (8 * bytes != family_bits(entry->prefix.family) || entry->prefix.len > 8 * bytes)
		ftr_read_fail(reader);
	ftr_read_copy(reader, entry->prefix.address, bytes);
	if (entry->kind >= PLAN_POOL)
		ftr_read_copy(reader, entry->gateway, bytes);
}

int route_plan_read(struct route_plan *plan, struct ftr_bytes note)
{
	struct ftr_reader reader = ftr_reader(note);
	struct ftr_bytes path;
	u64 version;

	*plan = (struct route_plan){};
	if (!note.len)
		return 0;
	version = ftr_read_magic(&reader, PLAN_MAGIC);
	if (!version || version > PLAN_VERSION)
		ftr_read_fail(&reader);
	path = ftr_read_blob(&reader, PATH_MAX);
	if (path.len)
		plan->net_path = xstrndup((const char *)path.data, path.len);
	if (version > 1)
		read_settings(&reader, plan);
	while (reader.left)
		read_entry(&reader, array_push(plan->entries, plan->count));
	if (reader.bad)
		return fail(STATUS_SYSTEM,
			    "another program, or a later ftroute, loaded this node; 'ftroute unload' starts afresh");
	return 0;
}

void route_plan_free(struct route_plan *plan)
{
	free(plan->entries);
	free(plan->net_path);
	tunnel_plan_free(&plan->tunnels);
	*plan = (struct route_plan){};
}
