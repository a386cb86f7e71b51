// SPDX-License-Identifier: GPL-2.0-only
#include "base/parallel.h"
#include "compile/options.h"

#define MOST_NODES_AT_K1	128
#define MOST_NODES_AT_K2	65536
#define MOST_NODES_EXACT	1024
#define MOST_NODES_ALL_SPARES	8192

const char *const direct_names[] = { "exact", "landmarks", "none", NULL };
static const char *const label_names[] = { "smallest", "sketch", NULL };
static const char *const repair_names[] = { "none", "local", NULL };
const char *const multipath_names[] = { "none", "equal", NULL };

const struct flag compile_flags[] = {
	{ .name = "-k", .values = "K",
	  .help = "smaller tables, longer detours (1 up to 128 nodes, 2 up to 65536, 3)" },
	{ .name = "-f", .values = "F", .help = "faults to make room for, up to 64 (2)" },
	{ .name = "--seed", .values = "N", .help = "for landmarks, spare trees and sketches (1)" },
	{ .name = "--direct", .values = "exact|landmarks|none",
	  .help = "trees used while nothing is broken (exact up to 1024 nodes)" },
	{ .name = "--labels", .values = "smallest|sketch",
	  .help = "the form of link labels (smallest)" },
	{ .name = "--spares", .values = "N",
	  .help = "spare trees, which shorten detours (4; 3 above 8192 nodes)" },
	{ .name = "--multipath", .values = "equal|none",
	  .help = "spread flows over all shortest paths (equal, unless --repair none)" },
	{ .name = "--repair", .values = "local|none",
	  .help = "repair at the fault, and survive a dead node (local)" },
	{ .name = "--protect", .values = "all|DSCP[,...]",
	  .help = "send this traffic as twins, along two disjoint paths" },
	{ .name = "--protect-to", .values = "NODE", .repeats = true,
	  .help = "only to these nodes (all; above 1024 nodes they must be named)" },
	{ .name = "--net-version", .values = "1|2",
	  .help = "1 is for modules of release 0.1, and has no repairs (2)" },
	{ .name = "--mtu", .values = "BYTES", .help = "of the links (1500)" },
	{ .name = "--threads", .values = "N",
	  .help = "the result is the same for any (all cores)" },
	{}
};

struct compile_options compile_defaults(u32 nodes, u32 k)
{
	k = k ?: 1U + (nodes > MOST_NODES_AT_K1) + (nodes > MOST_NODES_AT_K2);
	return (struct compile_options){
		.k = k,
		.f = 2,
		.mtu = 1500,
		/* At k = 1 the cover trees are rooted at the destination, and can't be beaten. */
		.spares = k == 1 ? 0 : nodes <= MOST_NODES_ALL_SPARES ? 4 : 3,
		.threads = parallel_cores(),
		.version = FTR_VERSION,
		.repairs = true,
		.multipath = true,
		.seed = 1,
		.direct = nodes <= MOST_NODES_EXACT ? DIRECT_EXACT : DIRECT_LANDMARKS,
	};
}

static int take_number(const struct args *args, const char *name, u32 least, u32 most, u32 *value)
{
	u64 number = *value;
	int status = args_number(args, name, least, most, &number);

	*value = number;
	return status;
}

/* Takes the version, and the flags that depend on it. */
static int take_version(const struct args *args, struct compile_options *options)
{
	int status = take_number(args, "--net-version", 1, FTR_VERSION, &options->version);
	unsigned int repairs = options->version > 1 && options->direct != DIRECT_NONE;
	unsigned int multipath;

	status = status ?: args_choice(args, "--repair", repair_names, &repairs);
	options->repairs = repairs;
	multipath = repairs && options->direct != DIRECT_NONE;
	status = status ?: args_choice(args, "--multipath", multipath_names, &multipath);
	options->multipath = multipath;
	if (!status && repairs && options->version == 1)
		return fail(STATUS_INPUT, "--net-version 1 cannot hold repairs; leave out --repair");
	if (!status && multipath && options->direct == DIRECT_NONE)
		return fail(STATUS_INPUT, "flows are spread in direct trees; leave out --direct none");
	if (!status && multipath && options->version == 1)
		return fail(STATUS_INPUT,
			    "--net-version 1 cannot spread flows; leave out --multipath");
	if (!status && args_has(args, "--protect") && options->version == 1)
		return fail(STATUS_INPUT, "--net-version 1 cannot hold twins; leave out --protect");
	return status;
}

int compile_take_options(const struct args *args, const struct graph *graph,
			 struct compile_options *options)
{
	unsigned int direct, labels = 0;
	u32 k = 0;
	int status = take_number(args, "-k", 1, COMPILE_MAX_K, &k);

	*options = compile_defaults(graph ? graph->node_count : 0, k);
	direct = options->direct;
	status = status ?: args_choice(args, "--direct", direct_names, &direct) ?:
		 args_choice(args, "--labels", label_names, &labels);
	options->direct = direct;
	options->forced_sketches = labels;
	/* Whoever turns the direct trees off wants the paper's scheme alone. */
	if (direct == DIRECT_NONE)
		options->spares = 0;
	return status ?: take_version(args, options) ?:
	       protection_take(args, graph, &options->protection) ?:
	       take_number(args, "-f", 0, FTR_MAX_F, &options->f) ?:
	       take_number(args, "--spares", 0, COMPILE_MAX_SPARES, &options->spares) ?:
	       take_number(args, "--mtu", FTR_MIN_MTU, FTR_MAX_MTU, &options->mtu) ?:
	       take_number(args, "--threads", 1, MAX_THREADS, &options->threads) ?:
	       args_number(args, "--seed", 0, U64_MAX, &options->seed);
}
