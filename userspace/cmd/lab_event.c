// SPDX-License-Identifier: GPL-2.0-only
/* `lab link`, `lab node` and `lab avoid`: each applies one event, as a scenario would. */
#include <stdlib.h>

#include "lab/control/event.h"
#include "lab/layout/lab.h"

static const struct command link_command, node_command;

static int act(struct lab *lab, const struct args *args)
{
	const struct layout *layout = &lab->layout;
	struct event event = {};
	int status;

	if (args->command == &link_command)
		status = event_link_action(args->words + 2, args_has(args, "--one-way"), &event) ?:
			 layout_find_links(layout, args->words[0], args->words[1], &event.links);
	else if (args->command == &node_command)
		status = event_of_node(layout, args->words, &event);
	else
		status = event_of_avoid(layout, args->words, args_has(args, "--clear"), &event);
	status = status ?: event_prepare(layout, &event) ?: event_apply(layout, &event);
	free(event.links.links);
	return status;
}

static int run(const struct args *args)
{
	return lab_command(args, LAB_USE, act);
}

static const struct flag link_flags[] = {
	{ .name = "--one-way", .help = "mute, unmute or shape only the direction from U to V" },
	{}
};

static const struct command link_command = {
	.name = "lab link",
	.group = GROUP_LAB,
	.operands = "U V ACTION [VALUE]",
	.summary = "Fail or restore a link, or set its delay, rate or loss",
	.details = "ACTION is one of these:\n\n"
		   "  down           an announced shutdown: ftroute says goodbye first\n"
		   "  cut            both carriers go at once, and packets on the wire are lost\n"
		   "  up             undoes either of those\n"
		   "  mute, unmute   drops every packet, and leaves the carrier up\n"
		   "  delay TIME     each way, such as 40ms\n"
		   "  rate RATE      each way, such as 100mbit\n"
		   "  loss PERCENT   each way, such as 2%\n\n"
		   "A value of 0 removes a delay, rate or loss. U V means all links between the\n"
		   "two nodes; U#2 or U:INTERFACE picks one.",
	.example = "ftroute lab link Madrid Bordeaux cut\n"
		   "ftroute lab link Paris Milan loss 2% --one-way",
	.min_words = 3,
	.max_words = 4,
	.flags = { link_flags, lab_flags },
	.run = run,
};
REGISTER_COMMAND(link_command);

static const struct command node_command = {
	.name = "lab node",
	.group = GROUP_LAB,
	.operands = "V " NODE_ACTIONS,
	.summary = "Fail or restore all links of a node, or reboot it",
	.details = "The actions are those of 'lab link'. A link that has failed on its own stays\n"
		   "so when the node comes back. 'reboot' cuts the node's links, restarts its\n"
		   "router with no memory of faults, and brings the node up.",
	.example = "ftroute lab node Paris down",
	.min_words = 2,
	.max_words = 2,
	.flags = { lab_flags },
	.run = run,
};
REGISTER_COMMAND(node_command);

static const struct flag avoid_flags[] = {
	{ .name = "--clear", .help = "use the link again" },
	{}
};

static const struct command avoid_command = {
	.name = "lab avoid",
	.group = GROUP_LAB,
	.operands = "U V",
	.summary = "Make every node keep its traffic off a live link",
	.example = "ftroute lab avoid Madrid Paris\n"
		   "ftroute lab avoid Madrid Paris --clear",
	.min_words = 2,
	.max_words = 2,
	.flags = { avoid_flags, lab_flags },
	.run = run,
};
REGISTER_COMMAND(avoid_command);
