// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "base/memory.h"
#include "compile/cover.h"
#include "graph/search.h"

struct builder {
	struct cover *cover;
	const struct graph *graph;
	struct search search;
	u32 k;
	u64 radius;
	u32 phase;
	u32 *blocked;		/* by node: the last phase in which its ball met a cluster */
	u32 *kernel;		/* the centres whose balls make up the growing cluster */
	u32 kernel_count;
};

static bool has_light_link(const struct graph *graph, u32 node, u64 radius)
{
	for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++)
		if (graph->links[graph->arcs[arc].link].weight <= radius)
			return true;
	return false;
}

static bool is_free(const struct builder *builder, u32 node)
{
	return builder->cover->home[node] == NO_CLUSTER && builder->blocked[node] != builder->phase;
}

/*
 * Takes in the free centres whose balls meet the kernel's, for as long as that
 * multiplies it by more than @growth; which it can do k - 1 times at most. The
 * search is left holding all that is within twice the radius.
 */
static void grow_kernel(struct builder *builder, u32 centre, double growth)
{
	struct search *search = &builder->search;
	struct search_limits limits = {
		.radius = builder->k > 1 ? 2 * builder->radius : builder->radius,
		.heaviest = builder->radius,
	};

	builder->kernel[0] = centre;
	builder->kernel_count = 1;
	for (u32 round = 1;; round++) {
		u32 met = 0;

		search_run(search, builder->kernel, builder->kernel_count, limits);
		for (u32 i = 0; i < search->count; i++)
			met += is_free(builder, search->visits[i].node);
		if (round == builder->k || met <= growth * builder->kernel_count)
			return;
		builder->kernel_count = 0;
		for (u32 i = 0; i < search->count; i++)
			if (is_free(builder, search->visits[i].node))
				builder->kernel[builder->kernel_count++] = search->visits[i].node;
	}
}

static u64 heaviest_within(const struct builder *builder, const struct cluster *cluster)
{
	const struct graph *graph = builder->graph;
	u64 heaviest = builder->search.uniform;

	for (u32 i = 0; i < cluster->count && !builder->search.uniform; i++) {
		u32 node = cluster->members[i];

		for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
			u64 weight = graph->links[graph->arcs[arc].link].weight;
			u32 to = graph->arcs[arc].to;

			if (weight > heaviest && weight <= builder->radius &&
			    search_distance(&builder->search, to) <= builder->radius)
				heaviest = weight;
		}
	}
	return heaviest;
}

static void add_cluster(struct builder *builder, u32 root)
{
	const struct search *search = &builder->search;
	struct cover *cover = builder->cover;
	u32 number = cover->count;
	struct cluster *cluster = array_push(cover->clusters, cover->count);

	while (cluster->count < search->count &&
	       search->visits[cluster->count].distance <= builder->radius)
		cluster->count++;
	cluster->root = root;
	cluster->members = xcalloc(cluster->count, sizeof(u32));
	for (u32 i = 0; i < cluster->count; i++)
		cluster->members[i] = search->visits[i].node;
	cluster->heaviest = heaviest_within(builder, cluster);

	for (u32 i = 0; i < builder->kernel_count; i++)
		cover->home[builder->kernel[i]] = number;
	/* At k = 1 each node has a cluster of its own, and routes end at the root. */
	if (builder->k == 1)
		return;
	for (u32 i = 0; i < search->count; i++) {
		u32 node = search->visits[i].node;

		builder->blocked[node] = builder->phase;
		/* A cluster that no light link leaves holds the ball of every member. */
		if (cluster->count == search->count && cover->home[node] == NO_CLUSTER)
			cover->home[node] = number;
	}
}

void cover_build(struct cover *cover, const struct graph *graph,
		 const struct components *components, u32 k, u64 radius)
{
	struct builder builder = {
		.cover = cover, .graph = graph, .k = k, .radius = radius,
		.blocked = xcalloc(graph->node_count, sizeof(u32)),
		.kernel = xcalloc(graph->node_count, sizeof(u32)),
	};
	u32 *homeless = xcalloc(graph->node_count, sizeof(u32)), count = 0;

	*cover = (struct cover){ .home = xcalloc(graph->node_count, sizeof(u32)) };
	search_init(&builder.search, graph);
	for (u32 i = 0; i < graph->node_count; i++) {
		cover->home[i] = NO_CLUSTER;
		if (has_light_link(graph, components->by_degree[i], radius))
			homeless[count++] = components->by_degree[i];
	}
	/* The clusters of one phase are disjoint. */
	for (builder.phase = 1; count; builder.phase++) {
		/* Rounded, so that the last bit of pow() can't change the file. */
		double growth = ceil(pow(count, 1.0 / k) * 16 - 1e-6) / 16;
		u32 left = 0;

		for (u32 i = 0; i < count; i++) {
			if (is_free(&builder, homeless[i])) {
				grow_kernel(&builder, homeless[i], growth);
				add_cluster(&builder, homeless[i]);
			}
		}
		for (u32 i = 0; i < count; i++)
			if (cover->home[homeless[i]] == NO_CLUSTER)
				homeless[left++] = homeless[i];
		count = left;
	}
	search_free(&builder.search);
	free(builder.blocked);
	free(builder.kernel);
	free(homeless);
}

void cover_free(struct cover *cover)
{
	for (u32 i = 0; i < cover->count; i++)
		free(cover->clusters[i].members);
	free(cover->clusters);
	free(cover->home);
}
