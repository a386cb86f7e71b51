// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "labels/connectivity.h"

int connectivity_new(struct net *net, struct connectivity **labels)
{
	struct connectivity *made = xcalloc(1, sizeof(*made));
	int status = bundles_build(&made->bundles, net);

	if (status) {
		connectivity_close(made);
		return status;
	}
	made->summary = net_summary(net);
	made->spans = xcalloc(made->bundles.graph.node_count, sizeof(*made->spans));
	made->extents = xcalloc(made->bundles.graph.link_count, sizeof(*made->extents));
	*labels = made;
	return 0;
}

void connectivity_close(void *state)
{
	struct connectivity *labels = state;

	bundles_free(&labels->bundles);
	buffer_free(&labels->descriptions);
	free(labels->spans);
	free(labels->extents);
	free(labels);
}

void connectivity_add(struct connectivity *labels, const struct tree *tree,
		      void (*describe)(void *context, const struct tree *tree, u32 bundle,
				       struct buffer *out), void *context)
{
	const struct graph *graph = tree->graph;

	for (u32 dfs = 0; dfs < tree->count; dfs++) {
		u32 node = tree->members[dfs].node;

		labels->spans[node] = tree_place(tree, dfs).span;
		for (u32 arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
			struct extent *extent = &labels->extents[graph->arcs[arc].link];

			if (graph->arcs[arc].to < node)
				continue;
			extent->start = labels->descriptions.len;
			describe(context, tree, graph->arcs[arc].link, &labels->descriptions);
			extent->len = labels->descriptions.len - extent->start;
		}
	}
}

int connectivity_put_links(void *state, const struct link_set *links, struct buffer *out)
{
	const struct connectivity *labels = state;
	struct extent extent = labels->extents[put_bundle_part(out, &labels->bundles, links)];

	put_bytes(out, labels->descriptions.data + extent.start, extent.len);
	return 0;
}

int connectivity_link_ends(void *state, u32 bundle, u32 ends[2])
{
	const struct connectivity *labels = state;

	memcpy(ends, labels->bundles.graph.links[bundle].end, 2 * sizeof(*ends));
	return 0;
}

void connectivity_put_node(const struct connectivity *labels, u32 node, u64 word,
			   struct buffer *out)
{
	put_u64(out, word);
	put_span(out, &labels->spans[node]);
}

int connectivity_read_nodes(const struct label_list *question, u64 *word, struct ftr_span spans[2])
{
	u64 words[2];

	for (size_t i = 0; i < 2; i++) {
		struct ftr_reader reader = ftr_reader(question->labels[i].body);

		words[i] = ftr_read_u64(&reader);
		ftr_read_span(&reader, &spans[i]);
		if (!ftr_read_done(&reader))
			return malformed_label(i);
	}
	*word = words[0];
	return words[0] == words[1] ? 0 : labels_contradict();
}
