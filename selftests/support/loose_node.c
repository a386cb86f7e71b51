// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "support/loose_node.h"

struct loose_node {
	struct ftr_node node;
	u8 dead;
	void *spawned;		/* the last */
	void **packet;
	size_t *len;
};

struct ftr_table *loose_table(struct ftr_bytes bytes, const char **problem)
{
	struct ftr_table *table;
	size_t size;

	*problem = ftr_table_measure(bytes, &size);
	if (*problem)
		return NULL;
	table = xcalloc(1, size);
	bytes.data = xmemdup(bytes.data, bytes.len);
	*problem = ftr_table_parse(bytes, table);
	if (!*problem)
		return table;
	free((void *)bytes.data);
	free(table);
	return NULL;
}

void loose_table_free(struct ftr_table *table)
{
	if (table)
		free((void *)table->bytes.data);
	free(table);
}

static bool alive(const struct ftr_node *node, u16 port)
{
	if (port >= node->table->port_count)
		abort();
	return !(container_of(node, struct loose_node, node)->dead >> port % 8 & 1);
}

static bool may_report(const struct ftr_node *node, const struct ftr_header *header)
{
	return true;
}

static void *spawn(const struct ftr_node *node, unsigned int len, u16 port)
{
	struct loose_node *loose = container_of(node, struct loose_node, node);

	if (port == FTR_NO_PORT ? len > node->table->params.mtu : !alive(node, port))
		abort();
	free(loose->spawned);
	loose->spawned = xcalloc(1, len);
	return loose->spawned;
}

/* The packet gets new memory with no slack, so that a stale pointer or an overrun is caught. */
static struct ftr_header *resize(const struct ftr_node *node, int bytes)
{
	const struct loose_node *loose = container_of(node, struct loose_node, node);
	size_t old_header = ftr_header_len(*loose->packet), payload = *loose->len - old_header;
	u8 *old = *loose->packet, *moved = xcalloc(1, *loose->len + bytes);

	memcpy(moved, old, old_header + min_t(int, bytes, 0));
	memcpy(moved + old_header + bytes, old + old_header, payload);
	free(old);
	*loose->len += bytes;
	*loose->packet = moved;
	return *loose->packet;
}

static enum ftr_cause cause(const struct ftr_node *node, u16 port)
{
	if (alive(node, port))
		abort();
	return FTR_CAUSE_DRAINED;
}

static __be32 other_generation(const struct ftr_node *node)
{
	return ~node->table->generation;
}

static bool offers(const struct ftr_node *node, const struct ftr_tag *tag)
{
	return tag->flags & FTR_TAG_LAST;
}

struct ftr_verdict loose_forward(const struct ftr_table *table, u8 dead, void **packet, size_t *len)
{
	static const struct ftr_node_ops ops = {
		alive, may_report, spawn, resize, cause, other_generation, offers,
	};
	struct ftr_verdict verdict = ftr_verdict(FTR_DROP_MALFORMED, FTR_NO_PORT);
	struct loose_node loose = { { table, &ops }, dead, NULL, packet, len };
	const struct ftr_header *header = *packet;
	u16 short_cut = FTR_NO_PORT;

	if (!ftr_header_valid(header, *len))
		return verdict;
	/* A forged packet can have a repair path without the flag that leads off the fast path. */
	if (header->version == 1 || header->option_len + FTR_WORDS_OFFSET == ftr_header_len(header))
		short_cut = ftr_transit(table, header);
	verdict = ftr_forward(&loose.node, *packet, *len);
	if (!ftr_header_valid(*packet, *len))
		abort();
	free(loose.spawned);
	if (verdict.action == FTR_SEND && !alive(&loose.node, verdict.port))
		abort();
	/* The fast path checks less, but never sends a good packet another way. */
	if (short_cut != FTR_NO_PORT && alive(&loose.node, short_cut) &&
	    verdict.action != FTR_DROP_MALFORMED &&
	    (verdict.action != FTR_SEND || verdict.port != short_cut))
		abort();
	return verdict;
}
