// SPDX-License-Identifier: GPL-2.0-only
#include "base/command.h"
#include "base/output.h"
#include "graph/generate.h"

static const struct flag flags[] = {
	{ .name = "--seed", .values = "N", .help = "for all that is random (0)" },
	{ .name = "--max-weight", .values = "W", .help = "draw each weight from 1 to W (1)" },
	{ .name = "--output", .alias = "-o", .values = "FILE",
	  .help = "write there, not to standard output" },
	{}
};

static int read_recipe(const struct args *args, struct recipe *recipe)
{
	*recipe = (struct recipe){ .kind = args->words[0], .size_count = args->word_count - 1 };
	for (unsigned int i = 0; i < recipe->size_count; i++) {
		u64 size;

		if (parse_number("a size", args->words[1 + i], 0, FTR_MAX_LINKS, &size))
			return STATUS_INPUT;
		recipe->size[i] = size;
	}
	return args_number(args, "--seed", 0, U64_MAX, &recipe->seed) ?:
	       args_number(args, "--max-weight", 1, FTR_MAX_WEIGHT, &recipe->max_weight);
}

static void print_links(FILE *file, const struct graph *graph)
{
	for (const struct link *link = graph->links; link < graph->links + graph->link_count;
	     link++)
		fprintf(file, "%s %s %llu\n", graph->nodes[link->end[0]].name,
			graph->nodes[link->end[1]].name, link->weight);
}

static int save_links(const char *path, const struct graph *graph)
{
	struct output output;
	int status = output_open(&output, path);

	if (status)
		return status;
	print_links(output.file, graph);
	return output_commit(&output);
}

static int run(const struct args *args)
{
	struct recipe recipe;
	struct graph graph;
	int status = read_recipe(args, &recipe) ?: graph_generate(&recipe, &graph);

	if (status)
		return status;
	status = save_links(args_text(args, "--output") ?: "-", &graph);
	graph_free(&graph);
	return status;
}

static const struct command generate = {
	.name = "generate",
	.group = GROUP_OFFLINE,
	.operands = "KIND SIZE...",
	.summary = "Write a made-up topology as 'u v weight' lines",
	.details =
	"Kinds, each connected and without parallel links:\n"
	"  ring NODES\n"
	"  star NODES               node 0 is the hub\n"
	"  wheel NODES              a star with a ring round it\n"
	"  complete NODES\n"
	"  grid ROWS COLUMNS\n"
	"  torus ROWS COLUMNS\n"
	"  fat-tree PORTS [HOSTS]   three tiers of switches; HOSTS (0) on each edge switch\n"
	"  regular NODES [DEGREE]   random, with DEGREE (3) links at every node\n"
	"  power-law NODES [LINKS]  each new node makes LINKS (2), favouring hubs\n"
	"  random NODES LINKS       a random tree, filled up to LINKS at random\n"
	"  lower-bound F LENGTH     F+1 disjoint paths of LENGTH links from s to t\n"
	"                           (Theorem 1.6); p2-1 is the first node on path 2",
	.example = "ftroute generate torus 8 8 --max-weight 10 | ftroute compile - -o torus.net",
	.min_words = 1,
	.max_words = 3,
	.flags = { flags },
	.run = run,
};
REGISTER_COMMAND(generate);
