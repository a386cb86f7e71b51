// SPDX-License-Identifier: GPL-2.0-only
#include "node/owners.h"

static const struct flag flags[] = {
	{ .name = "--all", .help = "every prefix that this node shares" },
	{}
};

static int run(const struct args *args)
{
	return offers_change(args, false);
}

static const struct command offer_command = {
	.name = "offer",
	.group = GROUP_MODULE,
	.operands = "[PREFIX...]",
	.summary = "Take the traffic for a shared prefix again, after withdraw",
	.details =
	"Sources come back within a second. A prefix whose interface is down stays withdrawn\n"
	"until that is up. Repeating the command does no harm.",
	.example = "ftroute offer 10.9.9.9/32",
	.max_words = ANY_NUMBER,
	.flags = { flags },
	.run = run,
};
REGISTER_COMMAND(offer_command);
