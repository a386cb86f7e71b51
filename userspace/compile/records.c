// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/parallel.h"
#include "compile/records.h"
#include "core/decode/decode.h"
#include "core/header.h"
#include "tree/cut_labels.h"

struct worker {
	struct search search;
	struct tree tree;
	struct buffer record;
	struct buffer cuts;
	u32 *marks;		/* by node: the last labelled tree that it was in */
	struct tally label_bytes;
	u64 sketches;
	u32 header_bytes;
	u32 header_faults;
} __aligned(64);

struct job {
	const struct plan *plan;
	const struct ftr_params *params;
	struct shelf *shelf;
	struct worker *workers;
};

static void put_cut(struct buffer *out, const struct tree *tree, const struct cut_labels *labels,
		    u32 dfs)
{
	struct ftr_bytes label = cut_label(labels, dfs);

	put_varint(out, tree->members[dfs].link);
	put_blob(out, label.data, label.len);
}

/* The labels of the links to its parent, to its stored children and to its next light siblings. */
static void put_cuts(struct buffer *out, const struct tree *tree, const struct cut_labels *labels,
		     u32 dfs, u32 siblings)
{
	const struct member *members = tree->members;

	if (dfs)
		put_cut(out, tree, labels, dfs);
	for (u32 i = 0, child = dfs + 1; i < members[dfs].stored; i++, child += members[child].size)
		put_cut(out, tree, labels, child);
	for (u32 i = 0, sibling = dfs; members[dfs].light && i < siblings; i++) {
		sibling = tree_next_light(tree, sibling);
		put_cut(out, tree, labels, sibling);
	}
}

/* The writing half of the core's read_tree(). @labels is NULL for a direct tree. */
static void shelve_tree(const struct job *job, u32 thread, u32 id, const struct cut_labels *labels,
			u8 scale)
{
	struct worker *worker = &job->workers[thread];
	const struct member *members = worker->tree.members;
	struct buffer *out = &worker->record;

	for (u32 dfs = 0; dfs < worker->tree.count; dfs++) {
		struct ftr_place place = tree_place(&worker->tree, dfs);

		out->len = 0;
		put_varint(out, 2 * members[dfs].stored + !!labels);
		if (labels)
			put_varint(out, scale);
		put_place(out, &place);
		if (dfs)
			put_varint(out, members[dfs].up_port);
		for (u32 i = 0, child = dfs + 1; i < members[dfs].stored; i++) {
			put_varint(out, members[child].down_port);
			put_varint(out, members[child].size - 1);
			child += members[child].size;
		}
		if (labels) {
			worker->cuts.len = 0;
			put_cuts(&worker->cuts, &worker->tree, labels, dfs, job->params->siblings);
			put_blob(out, worker->cuts.data, worker->cuts.len);
		}
		shelf_put(job->shelf, thread, members[dfs].node, id, out);
	}
}

struct ftr_place record_place(const struct record *record)
{
	struct ftr_reader reader = ftr_reader((struct ftr_bytes){ record->data, record->len });
	struct ftr_place place;

	if (ftr_read_varint(&reader, U32_MAX) & 1)
		ftr_read_varint(&reader, FTR_MAX_SCALE);
	ftr_read_place(&reader, &place);
	return place;
}

/* Each fault adds a leg, for as long as the tree has crossings and pieces to offer. */
static void size_header(const struct job *job, struct worker *worker, u32 crossings, u32 siblings)
{
	u32 limit = ftr_header_limit(job->params->mtu), light = 0, leg, legs;

	for (u32 dfs = 0; dfs < worker->tree.count; dfs++)
		light = max_t(u32, light, worker->tree.members[dfs].light_depth);
	leg = ftr_leg_words(light, light, siblings);
	legs = min_t(u32, job->plan->options->f, crossings) + 1;
	if (legs > worker->tree.count)
		legs = worker->tree.count;
	while (legs > 1 && ftr_header_size(FTR_FIRST_LEG + legs * leg) > limit)
		worker->header_faults = min_t(u32, worker->header_faults, --legs - 1);
	worker->header_bytes = max_t(u32, worker->header_bytes,
				     ftr_header_size(FTR_FIRST_LEG + legs * leg));
	if (worker->header_bytes > limit)
		worker->header_bytes = limit;
}

static void make_direct_tree(void *context, unsigned int thread, size_t index)
{
	const struct job *job = context;
	struct worker *worker = &job->workers[thread];
	struct search_limits limits = NO_LIMITS;
	u32 root = index;

	limits.below = job->plan->reach[job->plan->level[root]];
	search_run(&worker->search, &root, 1, limits);
	if (worker->search.count == 1)
		return;
	tree_build(&worker->tree, &worker->search, job->params->siblings, 0);
	size_header(job, worker, 0, 0);
	shelve_tree(job, thread, root, NULL, 0);
}

static void make_labelled_tree(void *context, unsigned int thread, size_t index)
{
	const struct job *job = context;
	const struct labelled_tree *planned = &job->plan->trees[index];
	u32 id = job->params->nodes + index, siblings = job->params->siblings;
	struct worker *worker = &job->workers[thread];
	struct cut_options options = {
		.seed = ftr_tree_seed(job->params->seed, id),
		.heaviest = planned->heaviest,
		.forced_sketches = job->plan->options->forced_sketches,
	};
	/* In a lattice, ties broken one way make a comb, in which every cut is long. */
	struct search_limits limits = {
		.radius = UNBOUNDED,
		.heaviest = planned->heaviest,
		.marks = planned->members ? worker->marks : NULL,
		.mark = id,
		.shuffle = options.seed | 1,
	};
	struct cut_labels labels;

	for (u32 i = 0; planned->members && i < planned->count; i++)
		worker->marks[planned->members[i]] = id;
	search_run(&worker->search, &planned->root, 1, limits);
	tree_build(&worker->tree, &worker->search, siblings, siblings);
	cut_labels_build(&labels, &worker->tree, &options);
	for (u32 dfs = 1; dfs < worker->tree.count; dfs++)
		tally_add(&worker->label_bytes, labels.of[dfs].len);
	worker->sketches += labels.sketches;
	size_header(job, worker, labels.crossings, siblings);
	shelve_tree(job, thread, id, &labels, planned->scale);
	cut_labels_free(&labels);
}

void records_make(const struct plan *plan, struct shelf *shelf, struct net_summary *summary)
{
	struct worker workers[MAX_THREADS];
	struct job job = { plan, &summary->params, shelf, workers };
	u32 threads = plan->options->threads;

	for (u32 i = 0; i < threads; i++) {
		workers[i] = (struct worker){
			.marks = xcalloc(plan->graph->node_count, sizeof(u32)),
			.header_faults = plan->options->f,
		};
		search_init(&workers[i].search, plan->graph);
		tree_init(&workers[i].tree, plan->graph);
	}
	if (plan->levels)
		parallel_run("direct trees", threads, plan->graph->node_count, make_direct_tree,
			     &job);
	parallel_run("labelled trees", threads, plan->tree_count, make_labelled_tree, &job);

	summary->header_faults = plan->options->f;
	summary->params.header_bytes = ftr_header_size(FTR_FIRST_LEG + FTR_LEG_STEPS);
	for (struct worker *worker = workers; worker < workers + threads; worker++) {
		tally_merge(&summary->link_label_bytes, &worker->label_bytes);
		summary->sketches += worker->sketches;
		summary->header_faults = min_t(u32, summary->header_faults, worker->header_faults);
		summary->params.header_bytes = max_t(u32, summary->params.header_bytes,
						     worker->header_bytes);
		search_free(&worker->search);
		tree_free(&worker->tree);
		buffer_free(&worker->record);
		buffer_free(&worker->cuts);
		free(worker->marks);
	}
}
