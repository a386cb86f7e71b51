// SPDX-License-Identifier: GPL-2.0-only
#include "lab/control/exec.h"

static int execute(struct lab *lab, const struct args *args)
{
	u32 node;

	return layout_find_node(&lab->layout, args->words[0], &node) ?:
	       lab_exec(lab, node, args->words + 1);
}

static int run(const struct args *args)
{
	return lab_command(args, LAB_USE, execute);
}

static const struct command command = {
	.name = "lab exec",
	.group = GROUP_LAB,
	.operands = "NODE COMMAND...",
	.summary = "Run a command at a node, where node names resolve",
	.details = "Put flags before NODE. The exit status is the command's. A node whose name is\n"
		   "not a valid host name, such as 'New York' or '17', gets one that 'lab show'\n"
		   "lists. With ping, traceroute, tracepath, mtr, nc, ssh, getent and iperf you\n"
		   "can also give the node's own name as the host.",
	.example = "ftroute lab exec Madrid ping -c 3 Berlin",
	.min_words = 2,
	.max_words = ANY_NUMBER,
	.verbatim_after = 1,
	.flags = { lab_flags },
	.run = run,
};
REGISTER_COMMAND(command);
