// SPDX-License-Identifier: GPL-2.0-only
/* `lab up` and `lab reload`, which take the same operand and flags. */
#include <stdio.h>

#include "compile/compile.h"
#include "lab/control/change.h"
#include "node/load.h"
#include "topology/read.h"

static int announce(const struct lab *lab)
{
	printf("Lab '%s' forwards, with %u nodes and %u links.\n", lab->name,
	       lab->layout.graph.node_count, lab->layout.graph.link_count);
	return 0;
}

static int up(struct lab *lab, const struct args *args)
{
	return lab_up(lab, args) ?: announce(lab);
}

static int reload(struct lab *lab, const struct args *args)
{
	return lab_reload(lab, args) ?: announce(lab);
}

static int run_up(const struct args *args)
{
	return lab_command(args, LAB_CREATE, up);
}

static int run_reload(const struct args *args)
{
	return lab_command(args, LAB_CHANGE, reload);
}

static const struct command up_command = {
	.name = "lab up",
	.group = GROUP_LAB,
	.operands = "TOPOLOGY|NET",
	.summary = "Build a network of namespaces and veth pairs",
	.details = "Returns when every node forwards. If it fails or is interrupted, it leaves\n"
		   "nothing behind. It needs root and the module.",
	.example = "ftroute lab up examples/backbone.gml",
	.min_words = 1,
	.max_words = 1,
	.flags = { lab_flags, hello_flags, compile_flags, read_flags },
	.run = run_up,
};
REGISTER_COMMAND(up_command);

static const struct command reload_command = {
	.name = "lab reload",
	.group = GROUP_LAB,
	.operands = "TOPOLOGY|NET",
	.summary = "Move the running lab to a new topology, losing no packet",
	.details = "Nodes keep their addresses and the lab its hello timers; the other flags of\n"
		   "'lab up' must be given again. If it fails or is interrupted, the lab goes\n"
		   "back to what it was.",
	.example = "ftroute lab reload bigger.gml",
	.min_words = 1,
	.max_words = 1,
	.flags = { lab_flags, hello_flags, compile_flags, read_flags },
	.run = run_reload,
};
REGISTER_COMMAND(reload_command);
