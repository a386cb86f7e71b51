// SPDX-License-Identifier: GPL-2.0-only
#include <unistd.h>

#include "compile/compile.h"
#include "topology/read.h"

static const struct flag flags[] = {
	{ .name = "--output", .alias = "-o", .values = "NET",
	  .help = "the file to write; - for standard output" },
	{ .name = "--previous", .values = "NET",
	  .help = "the NET that this one replaces; its nodes keep their addresses" },
	{}
};

static int run(const struct args *args)
{
	const char *path = args_text(args, "--output"), *old = args_text(args, "--previous");
	struct net *previous = NULL;
	int status;

	if (!path)
		return fail(STATUS_INPUT, "compile needs -o NET, the file to write");
	if (!strcmp(path, "-") && isatty(STDOUT_FILENO))
		return fail(STATUS_INPUT, "a NET file is not text; give -o a name, or use a pipe");
	status = (old ? net_open(old, &previous) : 0) ?:
		 compile_file(args, args->words[0], path, previous);
	net_close(previous);
	return status;
}

static const struct command command = {
	.name = "compile",
	.group = GROUP_OFFLINE,
	.operands = "TOPOLOGY -o NET",
	.summary = "Turn a topology into tables and labels",
	.details = "TOPOLOGY may be gzipped, or - for standard input. The same topology, flags\n"
		   "and seed give the same bytes. NET is replaced whole or not at all.",
	.example = "ftroute compile examples/backbone.gml -o backbone.net",
	.min_words = 1,
	.max_words = 1,
	.flags = { flags, compile_flags, read_flags },
	.run = run,
};
REGISTER_COMMAND(command);
