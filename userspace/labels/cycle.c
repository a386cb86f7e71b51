// SPDX-License-Identifier: GPL-2.0-only
/*
 * These connectivity labels use cycle-space sampling (section 3.1 of the paper). Each bundle gets a
 * sample of 64 + f bits. The faults have at most 2^f subsets, so the probability that the decoder
 * mistakes any of them for a cut is at most 2^-64.
 */
#include "base/memory.h"
#include "labels/connectivity.h"

#define SAMPLE_WORDS 2

static_assert(FTR_MAX_F <= 64 * (SAMPLE_WORDS - 1), "a sample has 64 + f bits");

struct sampler {
	struct connectivity *labels;
	u64 *words[SAMPLE_WORDS];	/* Each array is indexed by bundle. */
};

/* A row of the matrix is the XOR of the samples of a subset of the faults. */
struct row {
	u64 sample[SAMPLE_WORDS];
	/* An odd number of those faults lie on the tree path between the two nodes. */
	bool separates;
};

static size_t sample_bytes(u32 f)
{
	return DIV_ROUND_UP(64 + f, 8);
}

static void describe(void *context, const struct tree *tree, u32 bundle, struct buffer *out)
{
	const struct sampler *sampler = context;
	u32 below = member_below(tree, bundle);
	struct ftr_span span = tree_place(tree, below).span;
	__le64 sample[SAMPLE_WORDS];

	for (int i = 0; i < SAMPLE_WORDS; i++)
		sample[i] = __cpu_to_le64(sampler->words[i][bundle]);
	put_bytes(out, sample, sample_bytes(sampler->labels->summary->f));
	if (below)
		put_span(out, &span);
}

static void label_tree(void *context, const struct tree *tree)
{
	struct sampler *sampler = context;

	for (int i = 0; i < SAMPLE_WORDS; i++)
		sample_cycles(tree, ftr_hash_word(sampler->labels->summary->params.seed, i),
			      sampler->words[i]);
	connectivity_add(sampler->labels, tree, describe, sampler);
}

static int cycle_open(struct net *net, void **state)
{
	struct sampler sampler;
	int status = connectivity_new(net, &sampler.labels);

	if (status)
		return status;
	for (int i = 0; i < SAMPLE_WORDS; i++)
		sampler.words[i] = xcalloc(sampler.labels->bundles.graph.link_count, sizeof(u64));
	forest_walk(&sampler.labels->bundles.graph, label_tree, &sampler);
	for (int i = 0; i < SAMPLE_WORDS; i++)
		free(sampler.words[i]);
	*state = sampler.labels;
	return 0;
}

static int cycle_put_node(void *state, u32 node, struct buffer *out)
{
	const struct connectivity *labels = state;

	connectivity_put_node(labels, node, labels->summary->f, out);
	return 0;
}

static bool read_row(struct ftr_bytes description, u32 f, const struct ftr_span nodes[2],
		     struct row *row)
{
	struct ftr_reader reader = ftr_reader(description);
	struct ftr_span below = {};

	*row = (struct row){};
	ftr_read_copy(&reader, row->sample, sample_bytes(f));
	if (reader.left)
		ftr_read_span(&reader, &below);
	row->separates = ftr_span_holds(&below, nodes[0].dfs) !=
			 ftr_span_holds(&below, nodes[1].dfs);
	return ftr_read_done(&reader);
}

/*
 * Performs one step of Gaussian elimination: if @row has the lowest set bit of @pivot's sample,
 * @pivot is XORed into it.
 */
static void eliminate(struct row *row, const struct row *pivot)
{
	int word = !pivot->sample[0];

	if (row->sample[word] & pivot->sample[word] & -pivot->sample[word]) {
		row->sample[0] ^= pivot->sample[0];
		row->sample[1] ^= pivot->sample[1];
		row->separates ^= pivot->separates;
	}
}

/*
 * Returns true if a subset of the faults is an induced cut that separates the two nodes (Lemma
 * 3.5). The rows that elimination reduces to zero span all such subsets that are induced cuts, so
 * only they need checking.
 */
static bool cut_separates(struct row *rows, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		if (rows[i].separates && !(rows[i].sample[0] | rows[i].sample[1]))
			return true;
		for (unsigned int later = i + 1; later < count; later++)
			eliminate(&rows[later], &rows[i]);
	}
	return false;
}

static int cycle_decode(const struct label_list *question, struct label_result *result)
{
	struct dead_bundles dead = {};
	struct row rows[FTR_MAX_F];
	struct ftr_span nodes[2];
	u64 f = 0;
	int status = connectivity_read_nodes(question, &f, nodes) ?:
		     find_dead_bundles(question, &dead);

	if (!status && f > FTR_MAX_F)
		status = malformed_label(0);
	if (!status && dead.faults > f)
		status = fail(STATUS_INPUT, "%zu faults, but these cycle labels are made for f = %llu; compile with a larger -f, or use the sketch scheme",
			      dead.faults, f);
	for (unsigned int i = 0; i < dead.count && !status; i++)
		if (!read_row(dead.cuts[i].label, f, nodes, &rows[i]))
			status = labels_contradict();
	if (!status && in_source_component(question, 1) && !cut_separates(rows, dead.count))
		result->answer = FTR_CONNECTED;
	free(dead.cuts);
	return status;
}

const struct scheme_ops cycle_scheme = {
	.open = cycle_open,
	.close = connectivity_close,
	.put_node = cycle_put_node,
	.put_links = connectivity_put_links,
	.link_ends = connectivity_link_ends,
	.decode = cycle_decode,
};
