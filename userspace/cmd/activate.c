// SPDX-License-Identifier: GPL-2.0-only
#include "base/command.h"
#include "node/load.h"
#include "show/change.h"

static int run(const struct args *args)
{
	return run_change(kernel_activate);
}

static const struct command activate_command = {
	.name = "activate",
	.group = GROUP_MODULE,
	.summary = "Send this node's packets by the staged generation",
	.details =
	"Once every node has staged it, they may activate in any order. The generation that was\n"
	"active stays loaded, for the nodes that still use it and for 'ftroute rollback'.",
	.example = "ftroute load new.net Paris --on eth1,eth2 --stage\nftroute activate",
	.run = run,
};
REGISTER_COMMAND(activate_command);
