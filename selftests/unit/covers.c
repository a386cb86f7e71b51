// SPDX-License-Identifier: GPL-2.0-only
/* Sparse covers of random graphs, held to definition 4.1. */
#include <math.h>

#include "base/memory.h"
#include "compile/cover.h"
#include "support/networks.h"

#include "kselftest_harness.h"

#define GRAPHS 60

struct breaches {
	u32 balls;
	u32 radii;
	u32 overlaps;
	u32 clusters;		/* that were looked at */
};

static void check_cluster(const struct graph *graph, const struct cover *cover, u32 number, u32 k,
			  u64 radius, struct breaches *breaches)
{
	const struct cluster *cluster = &cover->clusters[number];
	bool *inside = xcalloc(graph->node_count, sizeof(bool));
	u64 *distance;

	for (u32 i = 0; i < cluster->count; i++)
		inside[cluster->members[i]] = true;
	distance = plain_distances(graph, cluster->root, NULL, radius, inside);
	for (u32 i = 0; i < cluster->count; i++)
		breaches->radii += distance[cluster->members[i]] > (2 * k - 1) * radius;
	free(distance);
	for (u32 node = 0; node < graph->node_count; node++) {
		if (cover->home[node] != number)
			continue;
		distance = plain_distances(graph, node, NULL, radius, NULL);
		for (u32 other = 0; other < graph->node_count; other++)
			breaches->balls += distance[other] <= radius && !inside[other];
		free(distance);
	}
	breaches->clusters++;
	free(inside);
}

static void check_cover(const struct graph *graph, u32 k, u64 radius, struct breaches *breaches)
{
	u32 *overlap = xcalloc(graph->node_count, sizeof(u32));
	struct components components;
	struct cover cover;

	components_find(&components, graph);
	cover_build(&cover, graph, &components, k, radius);
	for (u32 i = 0; i < cover.count; i++) {
		check_cluster(graph, &cover, i, k, radius, breaches);
		for (u32 j = 0; j < cover.clusters[i].count; j++)
			overlap[cover.clusters[i].members[j]]++;
	}
	for (u32 node = 0; node < graph->node_count; node++)
		breaches->overlaps += overlap[node] > 2 * k * pow(graph->node_count, 1.0 / k);
	/* Only a node that is alone in its ball may lack a home. */
	for (u32 i = 0; i < graph->link_count; i++)
		for (int side = 0; side < 2 && graph->links[i].weight <= radius; side++)
			breaches->balls += cover.home[graph->links[i].end[side]] == NO_CLUSTER;
	cover_free(&cover);
	components_free(&components);
	free(overlap);
}

#define EXPECT_NO_BREACH(breaches) do {			\
	struct breaches found = (breaches);		\
							\
	EXPECT_EQ(0U, found.balls);			\
	EXPECT_EQ(0U, found.radii);			\
	EXPECT_EQ(0U, found.overlaps);			\
	EXPECT_LT(100U, found.clusters);		\
} while (0)

TEST(random_graphs)
{
	struct breaches breaches = {};
	struct random random = { 1 };

	for (u32 i = 0; i < GRAPHS; i++) {
		struct network network;

		network_random(&network, &random);
		for (u64 radius = 1; radius < FTR_MAX_WEIGHT; radius *= radius < 128 ? 2 : 1024)
			check_cover(&network.graph, 1 + i % 4, radius, &breaches);
		network_free(&network);
	}
	EXPECT_NO_BREACH(breaches);
}

/* Large enough that a cluster for every ball would overlap too much. */
TEST(grid_and_ring)
{
	struct breaches breaches = {};
	struct network grid, ring;

	network_generate(&grid, "grid", 16, 16, 1);
	network_generate(&ring, "ring", 200, 0, 3);
	for (u64 radius = 1; radius <= 64; radius *= 4) {
		check_cover(&grid.graph, 3, radius, &breaches);
		check_cover(&ring.graph, 2, radius, &breaches);
	}
	network_free(&grid);
	network_free(&ring);
	EXPECT_NO_BREACH(breaches);
}

TEST_HARNESS_MAIN
