// SPDX-License-Identifier: GPL-2.0-only
#include "base/command.h"
#include "node/load.h"
#include "show/change.h"

static int run(const struct args *args)
{
	return run_change(kernel_rollback);
}

static const struct command rollback_command = {
	.name = "rollback",
	.group = GROUP_MODULE,
	.summary = "Go back to the previous generation",
	.details =
	"The generation that was active is staged again, so the nodes that still use it are served.\n"
	"Once none does, 'ftroute unload --inactive' removes it and the routes that only it has.",
	.example = "ftroute rollback",
	.run = run,
};
REGISTER_COMMAND(rollback_command);
