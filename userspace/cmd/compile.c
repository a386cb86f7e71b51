// SPDX-License-Identifier: GPL-2.0-only
#include <unistd.h>

#include "compile/compile.h"
#include "compile/tunnels.h"
#include "topology/read.h"

static const struct flag flags[] = {
	{ .name = "--output", .alias = "-o", .values = "NET",
	  .help = "the file to write; - for standard output" },
	{ .name = "--previous", .values = "NET",
	  .help = "the NET that this one replaces; its nodes keep their addresses" },
	{ .name = "--delay", .values = "ATTRIBUTE",
	  .help = "where the links' delays are, for the lab; or 'distance', or 'none'" },
	{ .name = "--rate", .values = "ATTRIBUTE", .help = "the same for their rates" },
	{ .name = "--loss", .values = "ATTRIBUTE", .help = "the same for their losses" },
	{}
};

/* 'lab up' also takes one value for all links under these flags, and compile must not drop it. */
static int check_attributes(const struct args *args)
{
	const struct read_options options = read_options_of(args);

	if (args_has(args, "--delay") != !!options.delay ||
	    args_has(args, "--rate") != !!options.rate ||
	    args_has(args, "--loss") != !!options.loss)
		return fail(STATUS_INPUT,
			    "--delay, --rate and --loss name attributes here; give one value for all links to 'lab up'");
	return 0;
}

static int run(const struct args *args)
{
	const char *path = args_text(args, "--output"), *old = args_text(args, "--previous");
	struct net *previous = NULL;
	int status;

	if (!path)
		return fail(STATUS_INPUT, "compile needs -o NET, the file to write");
	if (!strcmp(path, "-") && isatty(STDOUT_FILENO))
		return fail(STATUS_INPUT, "a NET file is not text; give -o a name, or use a pipe");
	status = check_attributes(args) ?: (old ? net_open(old, &previous) : 0) ?:
		 compile_file(args, args->words[0], path, previous);
	net_close(previous);
	return status;
}

static const struct command command = {
	.name = "compile",
	.group = GROUP_OFFLINE,
	.operands = "TOPOLOGY -o NET",
	.summary = "Turn a topology into tables and labels",
	.details = "TOPOLOGY may be gzipped, or - for standard input, or a folder of lldpctl's\n"
		   "output. A line on standard error says how it was understood. The same\n"
		   "topology, flags and seed give the same bytes. NET is replaced whole or not\n"
		   "at all.",
	.example = "ftroute compile examples/backbone.gml -o backbone.net",
	.min_words = 1,
	.max_words = 1,
	.flags = { flags, compile_flags, tunnel_flags, read_flags },
	.run = run,
};
REGISTER_COMMAND(command);
