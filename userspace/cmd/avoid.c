// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "base/command.h"
#include "node/avoid.h"

static const struct flag flags[] = {
	{ .name = "--clear", .help = "use the link again" },
	{}
};

static int run(const struct args *args)
{
	struct link_set links = {};
	struct kernel kernel = {};
	struct net *net;
	int status = net_open(args->words[0], &net);

	if (status)
		return status;
	status = net_find_links(net, args->words[1], args->words[2], &links) ?:
		 kernel_open_locked(&kernel) ?:
		 kernel_avoid(&kernel, net, &links, args_has(args, "--clear"));
	kernel_close(&kernel);
	free(links.links);
	net_close(net);
	return status;
}

static const struct command avoid_command = {
	.name = "avoid",
	.group = GROUP_MODULE,
	.operands = "NET U V",
	.summary = "Keep this node's own traffic off a live link",
	.details =
	"The link may be anywhere in the network. To move all nodes' traffic off it, use 'ftroute\n"
	"drain' instead. NET is the file that is loaded. V#2 picks the second of several parallel\n"
	"links. The link stays avoided in generations that are loaded later, until --clear.",
	.example = "ftroute avoid backbone.net Paris Milan\n"
		   "ftroute avoid backbone.net Paris Milan --clear",
	.min_words = 3,
	.max_words = 3,
	.flags = { flags },
	.run = run,
};
REGISTER_COMMAND(avoid_command);
