// SPDX-License-Identifier: GPL-2.0-only
#include "base/error.h"
#include "base/memory.h"
#include "core/hash.h"
#include "graph/addresses.h"
#include "graph/lookup.h"
#include "graph/prefix.h"

/* The state of assigning the addresses of one family. */
struct assignment {
	struct graph *graph;
	const struct prefix *pool;
	u64 size;		/* of the pool, without its first and last address */
	struct lookup taken;
};

struct applicant {
	u64 key;
	struct node *node;
};

static const struct prefix *pool_of(const struct graph *graph, u8 family)
{
	return family == AF_INET ? &graph->pool4 : &graph->pool6;
}

static bool take(struct assignment *work, const struct prefix *address)
{
	return lookup_add(&work->taken, address, sizeof(*address), NULL);
}

static void take_given(struct assignment *work)
{
	for (u32 i = 0; i < work->graph->node_count; i++) {
		const struct node *node = &work->graph->nodes[i];
		struct prefix address;

		if (node_address(node, work->pool->family, &address))
			take(work, &address);
		for (u32 p = 0; p < node->prefix_count; p++)
			take(work, &node->prefixes[p]);
		for (u32 p = 0; p < node->share_count; p++)
			take(work, &node->shares[p].prefix);
		if (node->underlay)
			take(work, &node->underlay->address);
	}
}

/* An address from the old pool is given up if the new pool does not hold it. */
static void keep_previous(struct assignment *work, const struct graph *previous)
{
	u8 family = work->pool->family;
	struct lookup names = {};

	for (u32 i = 0; i < work->graph->node_count; i++)
		lookup_add(&names, work->graph->nodes[i].name, strlen(work->graph->nodes[i].name),
			   NULL);
	for (u32 i = 0; i < previous->node_count; i++) {
		const struct node *old = &previous->nodes[i];
		u32 node = lookup_find(&names, old->name, strlen(old->name));
		struct prefix address;

		if (node == NOT_FOUND ||
		    node_address(&work->graph->nodes[node], family, &address) ||
		    !node_address(old, family, &address))
			continue;
		if (prefix_contains(pool_of(previous, family), &address) &&
		    !prefix_contains(work->pool, &address))
			continue;
		if (take(work, &address))
			node_set_address(&work->graph->nodes[node], &address);
	}
	lookup_free(&names);
}

/* Tries the first @tries addresses from the one that the name hashes to. */
static bool serve(struct assignment *work, const struct applicant *applicant, u64 tries)
{
	struct prefix address;

	if (node_address(applicant->node, work->pool->family, &address))
		return true;
	for (u64 step = 0; step < tries; step++) {
		u64 host = 1 + (applicant->key % work->size + step) % work->size;

		memcpy(address.address, work->pool->address, sizeof(address.address));
		for (unsigned int byte = address.len / 8; host; host >>= 8)
			address.address[--byte] |= host & 0xff;
		if (take(work, &address)) {
			node_set_address(applicant->node, &address);
			return true;
		}
	}
	return false;
}

static int assign_family(struct graph *graph, const struct graph *previous, u8 family,
			 const struct applicant *applicants)
{
	struct assignment work = { .graph = graph, .pool = pool_of(graph, family) };
	unsigned int bits = family_bits(family) - work.pool->len;
	char text[PREFIX_TEXT_BYTES];
	bool served = true;

	work.size = bits >= 64 ? U64_MAX - 1 : max_t(u64, 1ULL << bits, 2) - 2;
	take_given(&work);
	if (previous)
		keep_previous(&work, previous);
	/* Every node tries its first choice before any tries a second, so none is displaced. */
	for (u32 i = 0; work.size && i < graph->node_count; i++)
		serve(&work, &applicants[i], 1);
	for (u32 i = 0; served && i < graph->node_count; i++)
		served = serve(&work, &applicants[i], work.size);
	lookup_free(&work.taken);
	if (!served)
		return fail(STATUS_INPUT, "the pool %s is too small for %u nodes; widen --pool%c",
			    prefix_print(work.pool, text), graph->node_count,
			    family == AF_INET ? '4' : '6');
	return 0;
}

static int by_key(const void *left, const void *right)
{
	const struct applicant *a = left, *b = right;

	if (a->key != b->key)
		return a->key < b->key ? -1 : 1;
	return strcmp(a->node->name, b->node->name);
}

static void default_pool(struct prefix *pool, const struct prefix *previous, const char *text)
{
	if (!pool->family && previous)
		*pool = *previous;
	if (!pool->family)
		prefix_parse(text, pool);
}

int graph_assign_addresses(struct graph *graph, const struct graph *previous)
{
	struct applicant *applicants = xcalloc(graph->node_count, sizeof(*applicants));
	int status;

	default_pool(&graph->pool6, previous ? &previous->pool6 : NULL, DEFAULT_POOL6);
	default_pool(&graph->pool4, previous ? &previous->pool4 : NULL, DEFAULT_POOL4);
	for (u32 i = 0; i < graph->node_count; i++) {
		const char *name = graph->nodes[i].name;

		applicants[i].key = ftr_name_key(name, strlen(name));
		applicants[i].node = &graph->nodes[i];
	}
	/* Which node wins a collision must not depend on the order of the file. */
	qsort(applicants, graph->node_count, sizeof(*applicants), by_key);
	status = assign_family(graph, previous, AF_INET6, applicants) ?:
		 assign_family(graph, previous, AF_INET, applicants);
	free(applicants);
	return status;
}
