// SPDX-License-Identifier: GPL-2.0-only
/*
 * These connectivity labels use graph sketches (section 3.2 of the paper). They have the format of
 * the routers' link labels, without the port numbers.
 */
#include "base/memory.h"
#include "labels/chain.h"
#include "labels/connectivity.h"
#include "tree/cut_labels.h"

static u64 sketch_seed(const struct connectivity *labels)
{
	return ftr_tree_seed(labels->summary->params.seed, 0);
}

static void describe(void *context, const struct tree *tree, u32 bundle, struct buffer *out)
{
	u32 below = member_below(tree, bundle);

	if (below) {
		struct ftr_bytes label = cut_label(context, below);

		put_bytes(out, label.data, label.len);
	} else {
		put_varint(out, FTR_FORM_CROSSING);
		put_tree_crossing(out, tree, bundle, true);
	}
}

static void label_tree(void *context, const struct tree *tree)
{
	struct connectivity *labels = context;
	struct cut_options options = {
		.seed = sketch_seed(labels),
		.heaviest = UNBOUNDED,
		.forced_sketches = labels->summary->forced_sketches,
		.bare = true,
	};
	struct cut_labels cuts = {};

	cut_labels_build(&cuts, tree, &options);
	connectivity_add(labels, tree, describe, &cuts);
	cut_labels_free(&cuts);
}

static int sketch_open(struct net *net, void **state)
{
	struct connectivity *labels;
	int status = connectivity_new(net, &labels);

	if (status)
		return status;
	forest_walk(&labels->bundles.graph, label_tree, labels);
	*state = labels;
	return 0;
}

static int sketch_put_node(void *state, u32 node, struct buffer *out)
{
	connectivity_put_node(state, node, sketch_seed(state), out);
	return 0;
}

static int sketch_decode(const struct label_list *question, struct label_result *result)
{
	struct dead_bundles dead = {};
	struct ftr_query query = {};
	struct ftr_span nodes[2];
	u64 hops = U64_MAX;
	int status = connectivity_read_nodes(question, &query.seed, nodes) ?:
		     find_dead_bundles(question, &dead);

	if (!status && in_source_component(question, 1)) {
		query.from.span = nodes[0];
		query.to.span = nodes[1];
		query.cuts = dead.cuts;
		query.cut_count = dead.count;
		result->answer = find_chain(&query, &hops, result);
	}
	free(dead.cuts);
	return result->answer == FTR_DAMAGED ? labels_contradict() : status;
}

const struct scheme_ops sketch_scheme = {
	.open = sketch_open,
	.close = connectivity_close,
	.put_node = sketch_put_node,
	.put_links = connectivity_put_links,
	.link_ends = connectivity_link_ends,
	.decode = sketch_decode,
};
