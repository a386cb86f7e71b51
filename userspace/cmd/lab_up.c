// SPDX-License-Identifier: GPL-2.0-only
/* `lab up` and `lab reload`, which take the same operand and flags. */
#include <stdio.h>

#include "compile/compile.h"
#include "lab/control/change.h"
#include "node/load.h"
#include "topology/read.h"

static int announce(const struct lab *lab)
{
	const struct layout *layout = &lab->layout;

	printf("Lab '%s' forwards, with %u nodes and %u links", lab->name,
	       layout->graph.node_count, layout->graph.link_count);
	if (layout->router != ROUTER_FTROUTE)
		printf(", routed by %s", router_names[layout->router]);
	puts(".");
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

/* `lab reload` takes all but the first. */
static const struct flag flags[] = {
	{ .name = "--router", .values = "ftroute|ospf|ospf-bfd|babel",
	  .help = "what routes: the module (default), FRR or babeld" },
	{ .name = "--delay", .values = "TIME|ATTRIBUTE",
	  .help = "each link's delay each way: 10ms, an attribute, or 'distance'" },
	{ .name = "--rate", .values = "RATE|ATTRIBUTE",
	  .help = "each link's rate: 100mbit, or an attribute" },
	{ .name = "--loss", .values = "PERCENT|ATTRIBUTE",
	  .help = "the share of packets that each link loses: 2%, or an attribute" },
	LAB_FLAG,
	{}
};

static const struct command up_command = {
	.name = "lab up",
	.group = GROUP_LAB,
	.operands = "TOPOLOGY|NET",
	.summary = "Build a network of namespaces and veth pairs",
	.details = "Returns when every node forwards. It needs root, and the module unless\n"
		   "--router names a rival. If it fails or is interrupted, it removes what it has\n"
		   "built. Links have the delay, rate and loss that the topology gives them,\n"
		   "unless a flag overrides that. The hello flags also apply to BFD and Babel.",
	.example = "ftroute lab up examples/backbone.gml --delay distance\n"
		   "ftroute lab up examples/backbone.gml --router ospf-bfd --lab ospf",
	.min_words = 1,
	.max_words = 1,
	.flags = { flags, hello_flags, compile_flags, read_flags },
	.run = run_up,
};
REGISTER_COMMAND(up_command);

static const struct command reload_command = {
	.name = "lab reload",
	.group = GROUP_LAB,
	.operands = "TOPOLOGY|NET",
	.summary = "Move the running lab to a new topology, losing no packet",
	.details = "Nodes keep their addresses. The lab keeps its hello timers, and a delay, rate\n"
		   "or loss that a flag gave as a value. Give the other flags of 'lab up' again.\n"
		   "If it fails or is interrupted, the lab goes back to the old topology.",
	.example = "ftroute lab reload bigger.gml",
	.min_words = 1,
	.max_words = 1,
	.flags = { flags + 1, hello_flags, compile_flags, read_flags },
	.run = run_reload,
};
REGISTER_COMMAND(reload_command);
