// SPDX-License-Identifier: GPL-2.0-only
#include "node/owners.h"

static const struct flag flags[] = {
	{ .name = "--all", .help = "every prefix that this node shares" },
	{}
};

static int run(const struct args *args)
{
	return offers_change(args, true);
}

static const struct command withdraw_command = {
	.name = "withdraw",
	.group = GROUP_MODULE,
	.operands = "[PREFIX...]",
	.summary = "Leave the traffic for a shared prefix to its other owners",
	.details =
	"The node hands packets for the prefix back to their sources, which send them to another\n"
	"owner, so none is lost. That lasts until 'offer' or 'unload'. Repeating it does no harm.",
	.example = "ftroute withdraw 0.0.0.0/0 ::/0",
	.max_words = ANY_NUMBER,
	.flags = { flags },
	.run = run,
};
REGISTER_COMMAND(withdraw_command);
