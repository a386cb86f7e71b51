// SPDX-License-Identifier: GPL-2.0-only
/* The compiler's stages, in order. */
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/output.h"
#include "compile/compile.h"
#include "compile/records.h"
#include "compile/tables.h"
#include "compile/tunnels.h"
#include "core/header.h"
#include "graph/cuts.h"
#include "topology/read.h"

/* The least that a tree costs for each member while compiling. */
#define DIRECT_RECORD_BYTES	12
#define LABELLED_RECORD_BYTES	64

/* A tree for every destination takes quadratic memory. Refuse at once if it cannot fit. */
static int check_memory(const struct plan *plan)
{
	double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE), pairs = 0;
	const struct compile_options *options = plan->options;
	u32 per_pair = options->k == 1 ? LABELLED_RECORD_BYTES : 0;

	if (options->direct == DIRECT_EXACT || (options->direct != DIRECT_NONE && options->k == 1))
		per_pair += DIRECT_RECORD_BYTES;
	for (u32 i = 0; i < plan->components.count; i++)
		pairs += pow(plan->components.all[i].nodes, 2);
	if (memory > 0 && pairs * per_pair > memory)
		return fail(STATUS_INPUT,
			    "a tree for each of %u nodes takes over %.0f GB, more than this machine has; use -k 2 or more, with --direct landmarks",
			    plan->graph->node_count, pairs * per_pair / 1e9);
	pairs = 2.0 * options->protection.count * plan->graph->node_count;
	if (memory > 0 && pairs * DIRECT_RECORD_BYTES > memory)
		return fail(STATUS_INPUT,
			    "twins to %u nodes take over %.0f GB, more than this machine has; name fewer with --protect-to",
			    options->protection.count, pairs * DIRECT_RECORD_BYTES / 1e9);
	return 0;
}

static void summarise(const struct plan *plan, struct net_summary *summary)
{
	const struct compile_options *options = plan->options;
	const struct graph *graph = plan->graph;
	bool *is_bridge = xcalloc(graph->link_count, sizeof(bool));

	*summary = (struct net_summary){
		.params = {
			.seed = options->seed,
			.version = options->version,
			.repairs = options->repairs,
			.protected_classes = options->protection.classes,
			.nodes = graph->node_count,
			.siblings = options->f ?: 1,
			.mtu = options->mtu,
		},
		.links = graph->link_count,
		.components = plan->components.count,
		.bridges = graph_bridges(graph, is_bridge),
		.k = options->k,
		.f = options->f,
		.spares = options->spares,
		.scales = plan->scales,
		.cover_trees = plan->cover_trees,
		.direct = options->direct,
		.multipath = options->multipath,
		.forced_sketches = options->forced_sketches,
		.geographic = graph->geographic,
		.exponent = graph->exponent,
		.lightest = plan->components.lightest,
		.pool6 = graph->pool6,
		.pool4 = graph->pool4,
	};
	free(is_bridge);
}

static void warn_of_limits(const struct plan *plan, const struct net_summary *summary)
{
	const struct ftr_params *params = &summary->params;

	if (plan->longest_path > U16_MAX)
		warning("a path in a tree has %u hops, and a packet can make only %u; nodes that far apart cannot reach each other",
			plan->longest_path, U16_MAX);
	if (params->repairs && !summary->survives_node)
		warning("this network has too many hubs for their escape labels, so a packet may fail to get round a dead hub; 'ftroute verify --nodes' tries them");
	if (summary->header_faults < summary->f)
		warning("a header is sure to hold a route round %u faults, not %u: it is limited to %u bytes; longer routes count as undecided",
			summary->header_faults, summary->f, ftr_header_limit(params->mtu));
	if (params->header_bytes + FTR_MIN_MTU > params->mtu)
		warning("a header can reach %u bytes, so packets of %u bytes need links with an MTU of %u on the longest detours, not %u (--mtu)",
			params->header_bytes, FTR_MIN_MTU, params->header_bytes + FTR_MIN_MTU,
			params->mtu);
}

static int write_file(const struct plan *plan, struct bins *bins, struct net_summary *summary,
		      FILE *file)
{
	struct net_writer *writer;
	int status;

	if (summary->link_label_bytes.max > FTR_MAX_CUT_BYTES)
		return fail(STATUS_INPUT,
			    "a link's label would be %llu bytes, and the limit is %u; lower -f",
			    summary->link_label_bytes.max, FTR_MAX_CUT_BYTES);
	summary->params.cut_bytes = summary->link_label_bytes.max;
	writer = net_write_begin(file, summary->params.version);
	net_write_topology(writer, plan->graph, plan->components.of);
	status = tables_write(plan, bins, writer, summary);
	net_write_end(writer, summary);
	if (!status)
		warn_of_limits(plan, summary);
	return status;
}

static int compile_plan(struct plan *plan, FILE *file)
{
	struct net_summary summary;
	struct bins bins;
	int status;

	plan_direct_trees(plan);
	plan_cover_trees(plan);
	plan_spare_trees(plan);
	if (plan->options->repairs)
		bypasses_find(&plan->bypasses, plan->graph, &plan->components,
			      plan->options->threads);
	summarise(plan, &summary);
	bins_init(&bins, plan->graph->node_count, plan->options->threads);
	records_make(plan, &bins, &summary);
	status = write_file(plan, &bins, &summary, file);
	bins_free(&bins);
	return status;
}

int compile_graph(const struct graph *graph, const struct compile_options *options, FILE *file)
{
	struct plan plan;
	int status;

	if (!graph->node_count)
		return fail(STATUS_INPUT, "the topology has no nodes");
	if (graph->shared_count && options->version == 1)
		return fail(STATUS_INPUT,
			    "a prefix is given twice, and --net-version 1 cannot hold one with several owners");
	plan_init(&plan, graph, options);
	status = check_memory(&plan) ?: compile_plan(&plan, file);
	plan_free(&plan);
	return status;
}

static bool same_file(const char *a, const char *b)
{
	struct stat first, second;

	return !stat(a, &first) && !stat(b, &second) && S_ISREG(first.st_mode) &&
	       first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static int compile_to(const struct args *args, struct graph *graph, const struct graph *previous,
		      const char *path)
{
	struct compile_options options;
	struct output output;
	int status = compile_take_options(args, graph, &options) ?:
		     tunnels_assign(args, graph, previous, &options) ?: output_open(&output, path);

	if (status)
		return status;
	status = compile_graph(graph, &options, output.file);
	if (!status)
		return output_commit(&output);
	output_abandon(&output);
	return status;
}

int compile_file(const struct args *args, const char *topology, const char *path,
		 struct net *previous)
{
	struct graph graph = {}, old = {};
	struct compile_options options;
	/* A wrong flag should not wait for a large topology to be read. */
	int status = compile_take_options(args, NULL, &options);

	if (!status && same_file(topology, path))
		status = fail(STATUS_INPUT, "%s is the topology itself; give -o another name",
			      path);
	if (!status && previous)
		status = net_graph(previous, &old);
	status = status ?: read_topology(args, topology, previous ? &old : NULL, &graph) ?:
		 compile_to(args, &graph, &old, path);
	graph_free(&graph);
	graph_free(&old);
	return status;
}
