// SPDX-License-Identifier: GPL-2.0-only
#include "lab/control/change.h"

static int down(struct lab *lab, const struct args *args)
{
	return lab->lock < 0 ? 0 : lab_down(lab);
}

static int run(const struct args *args)
{
	return lab_command(args, LAB_REMOVE, down);
}

static const struct command command = {
	.name = "lab down",
	.group = GROUP_LAB,
	.summary = "Remove the lab, or what a crash has left of it",
	.details = "It is not an error if there is no lab. The lab's routing daemons are ended.\n"
		   "A program that you started at a node keeps running, but loses its network.",
	.example = "ftroute lab down",
	.flags = { lab_flags },
	.run = run,
};
REGISTER_COMMAND(command);
