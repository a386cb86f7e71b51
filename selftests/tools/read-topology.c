// SPDX-License-Identifier: GPL-2.0-only
/* Reads a topology as `compile` would, and prints what it holds or how long that took. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "support/reading.h"

static const struct flag flags[] = {
	{ .name = "--time", .help = "print the links and the seconds of processor time" },
	{ .name = "--rate", .values = "ATTRIBUTE", .help = "as for compile" },
	{}
};

static const struct command command = {
	.name = "read-topology",
	.operands = "FILE",
	.min_words = 1,
	.max_words = 1,
	.flags = { flags, read_flags },
};

static int run(const struct args *args)
{
	struct read_options options = read_options_of(args);
	struct graph graph;
	char *text = NULL;
	int status;

	if (args_has(args, "--time"))
		options.report = NULL;
	status = read_path(args->words[0], &options, &graph);
	if (status)
		return status;
	if (args_has(args, "--time")) {
		printf("%u %.3f\n", graph.link_count, (double)clock() / CLOCKS_PER_SEC);
	} else {
		text = graph_describe(&graph);
		puts(text);
	}
	free(text);
	graph_free(&graph);
	return 0;
}

int main(int argc, char **argv)
{
	struct args args;
	bool help;
	int status = args_parse(&args, &command, argv + 1, &help);

	if (!status)
		status = help ? fail(STATUS_INPUT, "usage: read-topology FILE [FLAGS]") :
				run(&args);
	if (status)
		fprintf(stderr, "%s\n", error_message());
	args_free(&args);
	return status;
}
