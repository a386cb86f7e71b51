// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "labels/bundles.h"

#define WHOLE U32_MAX

/* A part stands for one dead link of a bundle, or for all of its links. */
struct part {
	u32 bundle;
	u32 size;
	u32 ordinal;		/* WHOLE means all the links. */
	bool relevant;		/* The bundle is in the source's component. */
	struct ftr_bytes rest;	/* This is the bundle's description. */
};

/*
 * Groups the links from @node to higher-numbered nodes into bundles. For each node, @latest is one
 * more than the number of the last bundle created towards it.
 */
static void add_bundles(struct bundles *bundles, const struct graph *graph, u32 node, u32 *latest)
{
	struct graph *simple = &bundles->graph;
	u32 first = simple->link_count;

	for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
		u32 to = graph->arcs[arc].to;

		if (to < node)
			continue;
		if (latest[to] <= first) {
			simple->links[simple->link_count++] =
				(struct link){ .end = { node, to }, .weight = 1 };
			latest[to] = simple->link_count;
		}
		bundles->members[graph->arcs[arc].link] = (struct bundle_member){
			.bundle = latest[to] - 1,
			.ordinal = bundles->sizes[latest[to] - 1]++,
		};
	}
}

int bundles_build(struct bundles *bundles, struct net *net)
{
	struct graph graph = {};
	int status = net_graph(net, &graph);
	u32 *latest;

	*bundles = (struct bundles){};
	if (!status) {
		bundles->graph.node_count = graph.node_count;
		bundles->graph.nodes = xcalloc(graph.node_count, sizeof(*graph.nodes));
		bundles->graph.links = xcalloc(graph.link_count, sizeof(*graph.links));
		bundles->sizes = xcalloc(graph.link_count, sizeof(*bundles->sizes));
		bundles->members = xcalloc(graph.link_count, sizeof(*bundles->members));
		latest = xcalloc(graph.node_count, sizeof(*latest));
		for (u32 node = 0; node < graph.node_count; node++)
			add_bundles(bundles, &graph, node, latest);
		free(latest);
	}
	graph_free(&graph);
	return status ?: graph_index(&bundles->graph);
}

void bundles_free(struct bundles *bundles)
{
	graph_free(&bundles->graph);
	free(bundles->sizes);
	free(bundles->members);
}

u32 put_bundle_part(struct buffer *out, const struct bundles *bundles,
		    const struct link_set *links)
{
	u32 bundle = bundles->members[links->links[0]].bundle;
	u32 listed = links->count < bundles->sizes[bundle] ? links->count : 0;

	put_varint(out, bundle);
	put_varint(out, bundles->sizes[bundle] - 1);
	put_varint(out, listed);
	for (u32 i = 0; i < listed; i++)
		put_varint(out, bundles->members[links->links[i]].ordinal);
	return bundle;
}

static int read_parts(const struct label_list *question, size_t index, struct part **parts,
		      size_t *count)
{
	struct ftr_reader reader = ftr_reader(question->labels[index].body);
	struct part part = { .ordinal = WHOLE, .relevant = in_source_component(question, index) };
	size_t first = *count;
	u32 listed;

	part.bundle = ftr_read_varint(&reader, FTR_MAX_LINKS - 1);
	part.size = ftr_read_varint(&reader, FTR_MAX_DEGREE - 1) + 1;
	listed = ftr_read_varint(&reader, part.size - 1);
	if (!listed)
		*array_push(*parts, *count) = part;
	while (listed-- && !reader.bad) {
		part.ordinal = ftr_read_varint(&reader, part.size - 1);
		*array_push(*parts, *count) = part;
	}
	while (first < *count)
		(*parts)[first++].rest = (struct ftr_bytes){ reader.at, reader.left };
	return reader.left ? 0 : malformed_label(index);
}

/* Sorts by bundle and then by ordinal, which puts WHOLE last. */
static int compare_parts(const void *left, const void *right)
{
	const struct part *a = left, *b = right;

	if (a->bundle != b->bundle)
		return a->bundle < b->bundle ? -1 : 1;
	return (a->ordinal > b->ordinal) - (a->ordinal < b->ordinal);
}

/*
 * @parts are all the parts of one bundle. This checks that they agree, counts their faults, and
 * adds the bundle to @dead if none of its links is left.
 */
static int check_bundle(const struct part *parts, size_t count, struct dead_bundles *dead)
{
	bool whole = parts[count - 1].ordinal == WHOLE;
	u32 named = 1;

	for (size_t i = 1; i < count; i++) {
		if (parts[i].size != parts->size || parts[i].rest.len != parts->rest.len ||
		    memcmp(parts[i].rest.data, parts->rest.data, parts->rest.len))
			return labels_contradict();
		named += parts[i].ordinal != parts[i - 1].ordinal;
	}
	dead->faults += whole ? 1 : named;
	if (parts->relevant && (whole || named == parts->size))
		*array_push(dead->cuts, dead->count) =
			(struct ftr_cut){ .link = parts->bundle, .label = parts->rest };
	return 0;
}

int find_dead_bundles(const struct label_list *question, struct dead_bundles *dead)
{
	struct part *parts = NULL;
	size_t count = 0, end = 0;
	int status = 0;

	*dead = (struct dead_bundles){};
	for (size_t i = FIRST_FAULT; i < question->count && !status; i++)
		status = read_parts(question, i, &parts, &count);
	if (count)
		qsort(parts, count, sizeof(*parts), compare_parts);
	while (end < count && !status) {
		size_t start = end;

		while (end < count && parts[end].bundle == parts[start].bundle)
			end++;
		status = check_bundle(parts + start, end - start, dead);
	}
	free(parts);
	return status;
}
