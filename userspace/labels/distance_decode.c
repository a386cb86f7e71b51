// SPDX-License-Identifier: GPL-2.0-only
/*
 * This file decodes distance labels (Lemma 4.3). Every label lists its trees in ascending order, so
 * a single pass finds all the trees that the two nodes share.
 */
#include <math.h>

#include "base/memory.h"
#include "labels/chain.h"
#include "labels/distance.h"

struct node_label {
	u64 seed;
	int exponent;
	u32 node;
	struct ftr_reader entries;
};

struct node_entry {
	u32 tree;
	unsigned int role;
	struct ftr_span span;
};

struct fault {
	u32 link;
	struct ftr_reader entries;
};

struct decoder {
	struct node_label nodes[2];
	struct fault *faults;
	unsigned int fault_count;
	struct ftr_cut *cuts;	/* This has room for every fault. */
	u64 shortest;
	/* A tree that spans the whole component has found the nodes disconnected. */
	bool disconnected;
};

static bool next_node_entry(struct ftr_reader *reader, struct node_entry *entry)
{
	if (!reader->left)
		return false;
	entry->tree = ftr_read_varint(reader, U32_MAX);
	entry->role = ftr_read_varint(reader, FTR_ROLE_SPARE);
	ftr_read_span(reader, &entry->span);
	return !reader->bad;
}

static bool next_link_entry(struct ftr_reader *reader, u32 *tree, struct ftr_bytes *label)
{
	if (!reader->left)
		return false;
	*tree = ftr_read_varint(reader, U32_MAX);
	*label = ftr_read_blob(reader, FTR_MAX_CUT_BYTES);
	return !reader->bad;
}

static int read_node(const struct label_list *question, size_t index, struct node_label *node)
{
	struct ftr_reader reader = ftr_reader(question->labels[index].body);
	struct node_entry entry;

	node->seed = ftr_read_u64(&reader);
	node->exponent = (int)ftr_read_varint(&reader, 2 * EXPONENT_BIAS) - EXPONENT_BIAS;
	node->node = ftr_read_varint(&reader, FTR_MAX_NODES - 1);
	node->entries = reader;
	for (u64 least = 0; next_node_entry(&reader, &entry); least = entry.tree + 1ULL)
		if (entry.tree < least)
			ftr_read_fail(&reader);
	return reader.bad ? malformed_label(index) : 0;
}

static bool link_entries_rise(struct ftr_reader reader)
{
	struct ftr_bytes label;
	u32 tree;

	for (u64 least = 0; next_link_entry(&reader, &tree, &label); least = tree + 1ULL)
		if (tree < least || !label.len)
			return false;
	return !reader.bad;
}

static int read_links(const struct label_list *question, size_t index, struct decoder *decoder)
{
	struct ftr_reader reader = ftr_reader(question->labels[index].body);

	do {
		struct fault *fault = array_push(decoder->faults, decoder->fault_count);

		fault->link = ftr_read_varint(&reader, FTR_MAX_LINKS - 1);
		fault->entries = ftr_reader(ftr_read_blob(&reader, FTR_MAX_TABLE_BYTES));
		if (reader.bad || !link_entries_rise(fault->entries))
			return malformed_label(index);
	} while (reader.left);
	return 0;
}

static int compare_faults(const void *left, const void *right)
{
	const struct fault *a = left, *b = right;

	return (a->link > b->link) - (a->link < b->link);
}

static int read_question(const struct label_list *question, struct decoder *decoder)
{
	int status = read_node(question, 0, &decoder->nodes[0]) ?:
		     read_node(question, 1, &decoder->nodes[1]);

	for (size_t i = FIRST_FAULT; i < question->count && !status; i++)
		status = read_links(question, i, decoder);
	if (decoder->faults)
		qsort(decoder->faults, decoder->fault_count, sizeof(struct fault), compare_faults);
	decoder->cuts = xcalloc(decoder->fault_count, sizeof(*decoder->cuts));
	return status;
}

/*
 * Advances @fault's entries past @tree, and returns the link's label in that tree. The label is
 * empty if the link is not in the tree's subgraph.
 */
static struct ftr_bytes label_in(struct fault *fault, u32 tree)
{
	struct ftr_reader ahead = fault->entries;
	struct ftr_bytes label;
	u32 found;

	while (next_link_entry(&ahead, &found, &label) && found <= tree) {
		fault->entries = ahead;
		if (found == tree)
			return label;
	}
	return (struct ftr_bytes){};
}

static int try_tree(struct decoder *decoder, const struct node_entry ends[2],
		    struct label_result *result)
{
	struct ftr_query query = {
		.seed = ftr_tree_seed(decoder->nodes[0].seed, ends->tree),
		.from.span = ends[0].span,
		.to.span = ends[1].span,
		.cuts = decoder->cuts,
	};
	enum ftr_answer answer;

	for (unsigned int i = 0; i < decoder->fault_count; i++) {
		struct fault *fault = &decoder->faults[i];
		struct ftr_cut cut = { .link = fault->link, .label = label_in(fault, ends->tree) };

		if (cut.label.len && (!i || fault[-1].link != fault->link))
			decoder->cuts[query.cut_count++] = cut;
	}
	answer = find_chain(&query, &decoder->shortest, result);
	if (answer == FTR_DISCONNECTED &&
	    (ends[0].role >= FTR_ROLE_TOP || ends[1].role >= FTR_ROLE_TOP))
		decoder->disconnected = true;
	return answer == FTR_DAMAGED ? labels_contradict() : 0;
}

/*
 * The paper tries only the source's home trees. This also tries the destination's home trees and
 * the spare trees, which can only lower the estimate.
 */
static int try_shared_trees(struct decoder *decoder, struct label_result *result)
{
	struct ftr_reader *from = &decoder->nodes[0].entries, *to = &decoder->nodes[1].entries;
	struct node_entry ends[2];
	bool more = next_node_entry(to, &ends[1]);
	int status = 0;

	while (!status && next_node_entry(from, &ends[0])) {
		while (more && ends[1].tree < ends[0].tree)
			more = next_node_entry(to, &ends[1]);
		if (more && ends[1].tree == ends[0].tree &&
		    (ends[0].role != ROLE_MEMBER || ends[1].role != ROLE_MEMBER))
			status = try_tree(decoder, ends, result);
	}
	return status;
}

static int estimate(struct decoder *decoder, struct label_result *result)
{
	int status = 0;

	if (decoder->nodes[0].node == decoder->nodes[1].node)
		decoder->shortest = 0;
	else
		status = try_shared_trees(decoder, result);
	if (decoder->shortest != U64_MAX) {
		result->answer = FTR_CONNECTED;
		result->distance = graph_length(decoder->nodes[0].exponent, decoder->shortest);
	} else if (!decoder->disconnected) {
		result->answer = FTR_UNDECIDED;
	}
	return !status && !isfinite(result->distance) ?
		fail(STATUS_INPUT, "the distance is too large to write as a number") : status;
}

int distance_decode(const struct label_list *question, struct label_result *result)
{
	struct decoder decoder = { .shortest = U64_MAX };
	int status = read_question(question, &decoder);

	if (!status && in_source_component(question, 1))
		status = estimate(&decoder, result);
	free(decoder.faults);
	free(decoder.cuts);
	return status;
}
