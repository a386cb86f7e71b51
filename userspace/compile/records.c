// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/parallel.h"
#include "compile/escape_trees.h"
#include "compile/records.h"
#include "compile/swaps.h"
#include "core/decode/decode.h"
#include "core/spread.h"
#include "core/tag.h"
#include "core/source/twin.h"
#include "graph/cuts.h"
#include "tree/cut_labels.h"
#include "tree/independent.h"

struct worker {
	struct search search;
	struct tree tree;
	struct swaps swaps;
	struct choices choices;
	struct buffer record;
	struct buffer cuts;
	u32 *marks;		/* by node: the last labelled tree that it was in */
	struct tally label_bytes;
	u64 sketches;
	u32 header_bytes;
	u32 header_faults;
	u32 direct_header_bytes;
	u32 light_steps;
	u32 longest_path;
} __aligned(64);

struct job {
	const struct plan *plan;
	const struct ftr_params *params;
	struct bins *bins;
	struct worker *workers;
	u32 *blocks;		/* by link, while the twin trees are made */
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

/* What the records of one tree hold besides the tree itself. */
struct extras {
	const struct cut_labels *labels;	/* of a labelled tree, or NULL */
	u8 scale;
	const struct swaps *swaps;		/* or NULL */
	const struct choices *choices;		/* or NULL */
};

/* Writes what the core's read_tree() reads. */
static void put_records(const struct job *job, u32 thread, const struct tree *tree, u32 id,
			struct extras extras)
{
	struct worker *worker = &job->workers[thread];
	const struct cut_labels *labels = extras.labels;
	const struct member *members = tree->members;
	struct buffer *out = &worker->record;

	for (u32 dfs = 0; dfs < tree->count; dfs++) {
		bool has_choices = extras.choices && extras.choices->of[dfs].visited;
		struct ftr_place place = tree_place(tree, dfs);
		u32 shape = members[dfs].stored;

		if (job->params->version > 1)
			shape = 2 * shape + has_choices;
		out->len = 0;
		put_varint(out, 2 * shape + !!labels);
		if (labels)
			put_varint(out, extras.scale);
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
			put_cuts(&worker->cuts, tree, labels, dfs, job->params->siblings);
			put_blob(out, worker->cuts.data, worker->cuts.len);
		} else if (extras.swaps && extras.swaps->of[dfs].len) {
			put_blob(out, extras.swaps->bytes.data + extras.swaps->of[dfs].at,
				 extras.swaps->of[dfs].len);
		} else if (job->params->version > 1) {
			put_varint(out, 0);
		}
		if (has_choices)
			put_choices(out, extras.choices, dfs);
		bins_put(job->bins, thread, members[dfs].node, id, out);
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

/* The most hops between two members. Only a tree that could exceed the hop budget is measured. */
static u32 longest_path(const struct tree *tree)
{
	u32 *height, longest = 0;

	if (tree->count <= U16_MAX)
		return 0;
	height = xcalloc(tree->count, sizeof(u32));
	for (u32 dfs = tree->count - 1; dfs; dfs--) {
		u32 *above = &height[tree->members[dfs].parent];

		longest = max_t(u32, longest, *above + height[dfs] + 1);
		*above = max_t(u32, *above, height[dfs] + 1);
	}
	free(height);
	return longest;
}

/* Notes what routes of up to @legs legs in @tree need. Returns how many legs a header holds. */
static u32 measure_routes(const struct job *job, struct worker *worker, const struct tree *tree,
			  u32 legs, u32 siblings, u32 *header_bytes)
{
	u32 limit = ftr_header_limit(job->params->mtu), light = 0, leg, bytes;

	for (u32 dfs = 0; dfs < tree->count; dfs++)
		light = max_t(u32, light, tree->members[dfs].light_depth);
	leg = ftr_leg_words(light, light, siblings);
	while (legs > 1 && ftr_header_size(FTR_FIRST_LEG + legs * leg) > limit)
		legs--;
	bytes = min_t(u32, limit, ftr_header_size(FTR_FIRST_LEG + legs * leg));
	*header_bytes = max_t(u32, *header_bytes, bytes);
	worker->light_steps = max_t(u32, worker->light_steps, light);
	worker->longest_path = max_t(u32, worker->longest_path, longest_path(tree));
	return legs;
}

static void make_direct_tree(void *context, unsigned int thread, size_t index)
{
	const struct job *job = context;
	const struct plan *plan = job->plan;
	struct worker *worker = &job->workers[thread];
	struct search_limits limits = NO_LIMITS;
	struct extras extras = {};
	bool multipath = plan->options->multipath && job->params->version > 1;
	bool exact = plan->levels == 1;
	u32 root = index;

	limits.below = plan->reach[plan->level[root]];
	/* Most packets in a landmark's tree are not for its root, and cannot be spread. */
	if (multipath && !exact)
		limits.shuffle = ftr_tree_seed(job->params->seed, root) | 1;
	search_run(&worker->search, &root, 1, limits);
	if (worker->search.count == 1)
		return;
	tree_build(&worker->tree, &worker->search, job->params->siblings, 0);
	measure_routes(job, worker, &worker->tree, 1, 0, &worker->direct_header_bytes);
	if (multipath && choices_find(&worker->choices, &worker->tree, &worker->search)) {
		extras.choices = &worker->choices;
		worker->direct_header_bytes = max_t(u32, worker->direct_header_bytes,
						    FTR_LONG_SPREAD_HEADER);
	}
	/* In a tree that does not span its component, the best swap path may be far too long. */
	if (job->params->repairs &&
	    worker->tree.count == component_of(&plan->components, root)->nodes) {
		swaps_find(&worker->swaps, &worker->tree, exact, exact ? extras.choices : NULL);
		extras.swaps = &worker->swaps;
	}
	put_records(job, thread, &worker->tree, root, extras);
}

static void make_twin_trees(void *context, unsigned int thread, size_t index)
{
	const struct job *job = context;
	u32 root = job->plan->options->protection.nodes[index];
	struct worker *worker = &job->workers[thread];
	struct search trees[FTR_COPIES];

	for (u32 copy = 0; copy < FTR_COPIES; copy++)
		search_init(&trees[copy], job->plan->graph);
	independent_trees(trees, job->blocks, root);
	for (u32 copy = 0; copy < FTR_COPIES; copy++) {
		tree_build(&worker->tree, &trees[copy], job->params->siblings, 0);
		measure_routes(job, worker, &worker->tree, 1, 0, &worker->direct_header_bytes);
		put_records(job, thread, &worker->tree, ftr_twin_tree(job->params, root, copy),
			    (struct extras){});
		search_free(&trees[copy]);
	}
}

static void protect(struct job *job, struct net_summary *summary)
{
	struct ftr_params *params = &summary->params;
	const struct plan *plan = job->plan;

	params->first_twin_tree = params->nodes + plan->tree_count + summary->escape_trees;
	job->blocks = xcalloc(plan->graph->link_count, sizeof(u32));
	graph_blocks(plan->graph, job->blocks);
	parallel_run("twin trees", plan->options->threads, plan->options->protection.count,
		     make_twin_trees, job);
	free(job->blocks);
}

static void take_escape_tree(void *context, const struct tree *tree, u32 id)
{
	const struct job *job = context;

	/* A long route round a hub is rare, and is not worth a lower MTU for every packet. */
	measure_routes(job, job->workers, tree, 1, 0, &job->workers->header_bytes);
	put_records(job, 0, tree, id, (struct extras){});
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
	/* Ties are broken at random. Otherwise a lattice becomes a comb, whose cuts are long. */
	struct search_limits limits = {
		.radius = UNBOUNDED,
		.heaviest = planned->heaviest,
		.marks = planned->members ? worker->marks : NULL,
		.mark = id,
		.shuffle = options.seed | 1,
	};
	struct cut_labels labels;
	u32 legs, fitting;

	for (u32 i = 0; planned->members && i < planned->count; i++)
		worker->marks[planned->members[i]] = id;
	search_run(&worker->search, &planned->root, 1, limits);
	tree_build(&worker->tree, &worker->search, siblings, siblings);
	cut_labels_build(&labels, &worker->tree, &options);
	for (u32 dfs = 1; dfs < worker->tree.count; dfs++)
		tally_add(&worker->label_bytes, labels.of[dfs].len);
	worker->sketches += labels.sketches;
	/* Each fault adds a leg, for as long as the tree has crossings and pieces to offer. */
	legs = min_t(u32, job->plan->options->f, labels.crossings) + 1;
	legs = min_t(u32, legs, worker->tree.count);
	fitting = measure_routes(job, worker, &worker->tree, legs, siblings, &worker->header_bytes);
	if (fitting < legs)
		worker->header_faults = min_t(u32, worker->header_faults, fitting - 1);
	put_records(job, thread, &worker->tree, id,
		    (struct extras){ .labels = &labels, .scale = planned->scale });
	cut_labels_free(&labels);
}

/* Adds up what the workers have measured. */
static void summarise(const struct job *job, struct plan *plan, struct net_summary *summary)
{
	u32 direct = ftr_header_size(FTR_FIRST_LEG + FTR_LEG_STEPS), header = direct, light = 0;
	u32 ports = plan->bypasses.most_ports;

	summary->header_faults = plan->options->f;
	for (u32 i = 0; i < plan->options->threads; i++) {
		const struct worker *worker = &job->workers[i];

		tally_merge(&summary->link_label_bytes, &worker->label_bytes);
		summary->sketches += worker->sketches;
		summary->header_faults = min_t(u32, summary->header_faults, worker->header_faults);
		header = max_t(u32, header, worker->header_bytes);
		direct = max_t(u32, direct, worker->direct_header_bytes);
		light = max_t(u32, light, worker->light_steps);
		ports = max_t(u32, ports, worker->swaps.most_ports);
		plan->longest_path = max_t(u32, plan->longest_path, worker->longest_path);
	}
	/* A packet of the full MTU on a direct route must have room for any repair. */
	header = max_t(u32, header, direct + (ports ? ftr_repair_size(ports + light) : 0));
	if (summary->params.protected_classes)
		header = min_t(u32, header + sizeof(struct ftr_twin), FTR_MAX_HEADER);
	if (plan->graph->shared_count)
		header = min_t(u32, header + sizeof(struct ftr_tag), FTR_MAX_HEADER);
	summary->params.header_bytes = header;
	summary->params.light_steps = summary->params.version > 1 ? light : 0;
}

void records_make(struct plan *plan, struct bins *bins, struct net_summary *summary)
{
	struct worker workers[MAX_THREADS];
	struct job job = { plan, &summary->params, bins, workers, NULL };
	u32 threads = plan->options->threads;

	for (u32 i = 0; i < threads; i++) {
		workers[i] = (struct worker){
			.marks = xcalloc(plan->graph->node_count, sizeof(u32)),
			.header_faults = plan->options->f,
		};
		search_init(&workers[i].search, plan->graph);
		tree_init(&workers[i].tree, plan->graph);
		swaps_init(&workers[i].swaps, plan->graph);
		choices_init(&workers[i].choices, plan->graph);
	}
	if (plan->levels)
		parallel_run("direct trees", threads, plan->graph->node_count, make_direct_tree,
			     &job);
	parallel_run("labelled trees", threads, plan->tree_count, make_labelled_tree, &job);
	if (summary->params.repairs)
		escape_trees_make(plan, summary, take_escape_tree, &job);
	if (summary->params.protected_classes)
		protect(&job, summary);
	summarise(&job, plan, summary);
	for (struct worker *worker = workers; worker < workers + threads; worker++) {
		swaps_free(&worker->swaps);
		choices_free(&worker->choices);
		search_free(&worker->search);
		tree_free(&worker->tree);
		buffer_free(&worker->record);
		buffer_free(&worker->cuts);
		free(worker->marks);
	}
}
