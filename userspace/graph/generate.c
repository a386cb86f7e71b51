// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "graph/build.h"
#include "graph/generate.h"

struct extent {
	u64 nodes;
	u64 links;
	const char *unmet;	/* a condition that the operands do not meet, or NULL */
};

struct family {
	const char *name;
	const char *operands[2];
	u32 least[2];
	u32 usual;		/* the second operand if it is left out, or U32_MAX */
	struct extent (*measure)(u64 a, u64 b);
	void (*link)(struct graph *graph, const u32 *size, struct random *random);
};

static void rename_node(struct graph *graph, u32 node, char *name)
{
	free(graph->nodes[node].name);
	graph->nodes[node].name = name;
}

static struct extent measure_sparse(u64 nodes, u64 unused)
{
	return (struct extent){ .nodes = nodes, .links = 2 * nodes };
}

static void link_ring(struct graph *graph, const u32 *size, struct random *random)
{
	for (u32 node = 0; node < size[0]; node++)
		graph_add_link(graph, node, (node + 1) % size[0], 1);
}

static void link_star(struct graph *graph, const u32 *size, struct random *random)
{
	for (u32 node = 1; node < size[0]; node++)
		graph_add_link(graph, 0, node, 1);
}

static void link_wheel(struct graph *graph, const u32 *size, struct random *random)
{
	link_star(graph, size, random);
	for (u32 node = 1; node < size[0]; node++)
		graph_add_link(graph, node, node % (size[0] - 1) + 1, 1);
}

static struct extent measure_complete(u64 nodes, u64 unused)
{
	return (struct extent){ .nodes = nodes, .links = nodes * (nodes - 1) / 2 };
}

static void link_complete(struct graph *graph, const u32 *size, struct random *random)
{
	for (u32 u = 0; u < size[0]; u++)
		for (u32 v = u + 1; v < size[0]; v++)
			graph_add_link(graph, u, v, 1);
}

static struct extent measure_grid(u64 rows, u64 columns)
{
	return (struct extent){ rows * columns, 2 * rows * columns,
				rows * columns < 2 ? "at least two nodes" : NULL };
}

static void link_grid(struct graph *graph, const u32 *size, struct random *random)
{
	for (u32 node = 0; node < graph->node_count; node++) {
		if ((node + 1) % size[1])
			graph_add_link(graph, node, node + 1, 1);
		if (node + size[1] < graph->node_count)
			graph_add_link(graph, node, node + size[1], 1);
	}
}

static void link_torus(struct graph *graph, const u32 *size, struct random *random)
{
	link_grid(graph, size, random);
	for (u32 row = 0; row < size[0]; row++)
		graph_add_link(graph, (row + 1) * size[1] - 1, row * size[1], 1);
	for (u32 column = 0; column < size[1]; column++)
		graph_add_link(graph, (size[0] - 1) * size[1] + column, column, 1);
}

static struct extent measure_fat_tree(u64 ports, u64 hosts)
{
	u64 edges = ports * ports / 2;

	return (struct extent){ edges / 2 + edges * (2 + hosts), edges * (ports + hosts),
				ports % 2 ? "an even number of PORTS" : NULL };
}

/* The three-tier Clos network of Al-Fares, Loukissas and Vahdat. */
static void link_fat_tree(struct graph *graph, const u32 *size, struct random *random)
{
	u32 half = size[0] / 2, tier = size[0] * half;
	u32 aggregation = half * half, edge = aggregation + tier, host = edge + tier;

	for (u32 core = 0; core < aggregation; core++)
		rename_node(graph, core, xasprintf("core%u", core));
	for (u32 pod = 0, i = 0; pod < size[0]; pod++) {
		for (u32 place = 0; place < half; place++, i++) {
			rename_node(graph, aggregation + i, xasprintf("agg%u-%u", pod, place));
			rename_node(graph, edge + i, xasprintf("edge%u-%u", pod, place));
			for (u32 port = 0; port < half; port++) {
				graph_add_link(graph, place * half + port, aggregation + i, 1);
				graph_add_link(graph, aggregation + i, edge + pod * half + port, 1);
			}
			for (u32 n = 0; n < size[1]; n++, host++) {
				rename_node(graph, host, xasprintf("host%u-%u-%u", pod, place, n));
				graph_add_link(graph, edge + i, host, 1);
			}
		}
	}
}

static struct extent measure_lower_bound(u64 f, u64 length)
{
	return (struct extent){ .nodes = 2 + (f + 1) * (length - 1), .links = (f + 1) * length };
}

/* Theorem 1.6: f + 1 disjoint paths from s to t. */
static void link_lower_bound(struct graph *graph, const u32 *size, struct random *random)
{
	u32 node = 2;

	rename_node(graph, 0, xstrdup("s"));
	rename_node(graph, 1, xstrdup("t"));
	for (u32 path = 0; path <= size[0]; path++) {
		for (u32 hop = 1; hop < size[1]; hop++, node++) {
			rename_node(graph, node, xasprintf("p%u-%u", path, hop));
			graph_add_link(graph, hop > 1 ? node - 1 : 0, node, 1);
		}
		graph_add_link(graph, node - 1, 1, 1);
	}
}

static struct extent measure_regular(u64 nodes, u64 degree)
{
	return (struct extent){ nodes, nodes * degree / 2,
				degree >= nodes ? "a DEGREE below NODES" :
				nodes * degree % 2 ? "NODES or DEGREE to be even" : NULL };
}

static struct extent measure_power_law(u64 nodes, u64 links)
{
	return (struct extent){ nodes, nodes * links,
				links >= nodes ? "fewer LINKS than NODES" : NULL };
}

static struct extent measure_random(u64 nodes, u64 links)
{
	u64 pairs = nodes * (nodes - 1) / 2;

	return (struct extent){ nodes, links,
				links + 1 < nodes ? "at least NODES - 1 LINKS" :
				links > pairs ? "no more LINKS than pairs of nodes" : NULL };
}

static const struct family families[] = {
	{ "ring", { "NODES" }, { 3 }, 0, measure_sparse, link_ring },
	{ "star", { "NODES" }, { 2 }, 0, measure_sparse, link_star },
	{ "wheel", { "NODES" }, { 4 }, 0, measure_sparse, link_wheel },
	{ "complete", { "NODES" }, { 2 }, 0, measure_complete, link_complete },
	{ "grid", { "ROWS", "COLUMNS" }, { 1, 1 }, U32_MAX, measure_grid, link_grid },
	{ "torus", { "ROWS", "COLUMNS" }, { 3, 3 }, U32_MAX, measure_grid, link_torus },
	{ "fat-tree", { "PORTS", "HOSTS" }, { 2, 0 }, 0, measure_fat_tree, link_fat_tree },
	{ "regular", { "NODES", "DEGREE" }, { 3, 2 }, 3, measure_regular, link_regular },
	{ "power-law", { "NODES", "LINKS" }, { 2, 1 }, 2, measure_power_law, link_power_law },
	{ "random", { "NODES", "LINKS" }, { 2, 1 }, U32_MAX, measure_random, link_random },
	{ "lower-bound", { "F", "LENGTH" }, { 0, 2 }, U32_MAX, measure_lower_bound,
	  link_lower_bound },
};

/* Compares without hyphens and underscores, so fattree and fat_tree mean fat-tree. */
static bool same_letters(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, "-_ ");
		b += strspn(b, "-_ ");
		if (!*a || tolower((u8)*a) != *b)
			return !*a && !*b;
	}
}

static int find_family(const char *kind, const struct family **family)
{
	struct suggestion near = { .word = kind };

	for (*family = families; *family < families + ARRAY_SIZE(families); ++*family) {
		if (same_letters(kind, (*family)->name))
			return 0;
		suggest(&near, (*family)->name);
	}
	return fail(STATUS_INPUT, "no kind of graph is called '%s'%s", kind,
		    near.hint[0] ? near.hint : "; 'ftroute generate --help' lists them");
}

static int check_size(const struct family *family, const struct recipe *recipe, u32 size[2])
{
	unsigned int most = 1 + !!family->operands[1];
	struct extent extent;

	size[0] = recipe->size[0];
	size[1] = recipe->size_count > 1 ? recipe->size[1] : family->usual;
	if (!recipe->size_count || recipe->size_count > most || size[1] == U32_MAX)
		return fail(STATUS_INPUT, "usage: ftroute generate %s %s%s%s", family->name,
			    family->operands[0], most > 1 ? " " : "", family->operands[1] ?: "");
	for (unsigned int i = 0; i < most; i++)
		if (size[i] < family->least[i])
			return fail(STATUS_INPUT, "%s needs %s to be at least %u", family->name,
				    family->operands[i], family->least[i]);
	extent = family->measure(size[0], size[1]);
	if (size[0] > FTR_MAX_NODES || size[1] > FTR_MAX_LINKS || extent.nodes > FTR_MAX_NODES ||
	    extent.links > FTR_MAX_LINKS)
		return fail(STATUS_INPUT, "that is over the limit of %u nodes or %u links",
			    FTR_MAX_NODES, FTR_MAX_LINKS);
	return extent.unmet ? fail(STATUS_INPUT, "%s needs %s", family->name, extent.unmet) : 0;
}

int graph_generate(const struct recipe *recipe, struct graph *graph)
{
	struct random random = { .state = recipe->seed };
	const struct family *family;
	u32 size[2];
	int status;

	*graph = (struct graph){};
	if (find_family(recipe->kind, &family) || check_size(family, recipe, size))
		return STATUS_INPUT;
	for (u64 left = family->measure(size[0], size[1]).nodes; left; left--)
		graph_add_node(graph, NULL);
	family->link(graph, size, &random);
	for (u32 link = 0; link < graph->link_count; link++)
		graph->links[link].weight = 1 + random_below(&random, recipe->max_weight ?: 1);
	status = graph_index(graph);
	if (status)
		graph_free(graph);
	return status;
}
