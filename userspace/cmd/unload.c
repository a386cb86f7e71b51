// SPDX-License-Identifier: GPL-2.0-only
#include "base/command.h"
#include "node/load.h"
#include "show/change.h"

static const struct flag flags[] = {
	{ .name = "--inactive", .help = "remove only the staged or previous generation" },
	{}
};

static int run(const struct args *args)
{
	return run_change(args_has(args, "--inactive") ? kernel_unload_inactive : kernel_unload);
}

static const struct command unload_command = {
	.name = "unload",
	.group = GROUP_MODULE,
	.summary = "Take this machine out of the network",
	.details = "Tells the neighbours, and removes ftr0, its routes and the tunnels of 'load'.",
	.example = "ftroute unload",
	.flags = { flags },
	.run = run,
};
REGISTER_COMMAND(unload_command);
