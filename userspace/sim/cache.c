// SPDX-License-Identifier: GPL-2.0-only
#include <unistd.h>

#include "base/memory.h"
#include "netfile/format.h"
#include "sim/cache.h"

#define MAX_CACHED_BYTES (256U << 20)

void cache_init(struct cache *cache, struct net *net, struct shared_tables *shared)
{
	u32 nodes = net_summary(net)->params.nodes;

	if (!shared) {
		shared = xcalloc(1, sizeof(*shared));
		shared->tables = xcalloc(nodes, sizeof(void *));
		shared->most_bytes = sysconf(_SC_PHYS_PAGES) / 4 * sysconf(_SC_PAGESIZE);
	}
	shared->users++;
	*cache = (struct cache){
		.net = net,
		.shared = shared,
		.tables = xcalloc(nodes, sizeof(void *)),
	};
}

static void empty(struct cache *cache)
{
	const struct net_summary *summary = net_summary(cache->net);

	for (u32 node = 0; node < summary->params.nodes; node++) {
		if (cache->tables[node]) {
			free(cache->tables[node]);
			cache->tables[node] = NULL;
		}
	}
	for (u32 link = 0; cache->labels && link < summary->links; link++)
		free(cache->labels[link].data);
	free(cache->labels);
	cache->labels = NULL;
	cache->bytes = 0;
}

void cache_trim(struct cache *cache)
{
	if (cache->bytes > MAX_CACHED_BYTES)
		empty(cache);
}

void cache_free(struct cache *cache)
{
	if (!--cache->shared->users) {
		for (u32 node = 0; node < net_summary(cache->net)->params.nodes; node++)
			free(cache->shared->tables[node]);
		free(cache->shared->tables);
		free(cache->shared);
	}
	empty(cache);
	free(cache->tables);
	free(cache->directory);
	buffer_free(&cache->directory_bytes);
}

int cache_table(struct cache *cache, u32 node, const struct ftr_table **table)
{
	struct shared_tables *shared = cache->shared;
	struct ftr_table *parsed, *theirs = NULL;
	size_t size;
	int status;

	*table = __atomic_load_n(&shared->tables[node], __ATOMIC_ACQUIRE) ?: cache->tables[node];
	if (*table)
		return 0;
	status = net_table(cache->net, node, &parsed);
	if (status)
		return status;
	size = parsed->bytes.data + parsed->bytes.len - (const u8 *)parsed;
	if (__atomic_add_fetch(&shared->bytes, size, __ATOMIC_RELAXED) > shared->most_bytes) {
		cache->tables[node] = parsed;
		cache->bytes += size;
	} else if (!__atomic_compare_exchange_n(&shared->tables[node], &theirs, parsed, false,
						__ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE)) {
		free(parsed);
		parsed = theirs;
	}
	*table = parsed;
	return 0;
}

int cache_avoid_label(struct cache *cache, u32 link, struct ftr_bytes *label)
{
	struct buffer *slot;

	if (!cache->labels)
		cache->labels = xcalloc(net_summary(cache->net)->links, sizeof(struct buffer));
	slot = &cache->labels[link];
	if (!slot->len) {
		int status = net_avoid_bytes(cache->net, link, slot);

		if (status)
			return status;
		cache->bytes += slot->capacity;
	}
	*label = (struct ftr_bytes){ slot->data, slot->len };
	return 0;
}

int cache_directory(struct cache *cache, const u32 *nodes, u32 count,
		    const struct ftr_directory **directory)
{
	struct buffer *buffer = &cache->directory_bytes;
	struct ftr_bytes bytes;
	const char *problem;
	size_t size;
	int status;

	buffer->len = 0;
	status = net_directory_bytes(cache->net, nodes, count, buffer);
	if (status)
		return status;
	bytes = (struct ftr_bytes){ buffer->data, buffer->len };
	problem = ftr_directory_measure(bytes, &size);
	if (!problem) {
		free(cache->directory);
		cache->directory = xcalloc(1, size);
		problem = ftr_directory_parse(bytes, cache->directory);
	}
	*directory = cache->directory;
	return problem ? net_damaged(cache->net, problem) : 0;
}
