// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "netfile/format.h"
#include "sim/cache.h"

#define MAX_CACHED_BYTES (256U << 20)

void cache_init(struct cache *cache, struct net *net)
{
	*cache = (struct cache){
		.net = net,
		.tables = xcalloc(net_summary(net)->params.nodes, sizeof(void *)),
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
	empty(cache);
	free(cache->tables);
	free(cache->directory);
	buffer_free(&cache->directory_bytes);
}

int cache_table(struct cache *cache, u32 node, const struct ftr_table **table)
{
	struct ftr_table **slot = &cache->tables[node];

	if (!*slot) {
		int status = net_table(cache->net, node, slot);

		if (status)
			return status;
		cache->bytes += (*slot)->bytes.data + (*slot)->bytes.len - (const u8 *)*slot;
	}
	*table = *slot;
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

int cache_directory(struct cache *cache, u32 node, const struct ftr_directory **directory)
{
	struct buffer *buffer = &cache->directory_bytes;
	struct ftr_bytes bytes;
	const char *problem;
	size_t size;
	int status;

	buffer->len = 0;
	status = net_directory_bytes(cache->net, &node, 1, buffer);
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
