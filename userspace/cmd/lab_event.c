// SPDX-License-Identifier: GPL-2.0-only
/* `lab link`, `lab node` and `lab avoid`: each is one event of a scenario, at once. */
#include <stdlib.h>

#include "lab/control/event.h"
#include "lab/layout/lab.h"

static const struct command link_command, node_command;

static int act(struct lab *lab, const struct args *args)
{
	const struct layout *layout = &lab->layout;
	struct event event;
	int status;

	if (args->command == &link_command)
		status = event_of_link(layout, args->words, args_has(args, "--one-way"), &event);
	else if (args->command == &node_command)
		status = event_of_node(layout, args->words, &event);
	else
		status = event_of_avoid(layout, args->words, args_has(args, "--clear"), &event);
	status = status ?: event_apply(layout, &event);
	free(event.links.links);
	return status;
}

static int run(const struct args *args)
{
	return lab_command(args, LAB_USE, act);
}

static const struct flag link_flags[] = {
	{ .name = "--one-way", .help = "mute or unmute from U to V only" },
	{}
};

static const struct command link_command = {
	.name = "lab link",
	.group = GROUP_LAB,
	.operands = "U V down|up|mute|unmute",
	.summary = "Cut or repair a link",
	.details = "'down' takes the carrier away. 'mute' leaves it and drops every packet, so\n"
		   "that only missing hellos tell. U#2 or U:INTERFACE picks a parallel link.",
	.example = "ftroute lab link Madrid Paris down\n"
		   "ftroute lab link Paris Madrid mute --one-way",
	.min_words = 3,
	.max_words = 3,
	.flags = { link_flags, lab_flags },
	.run = run,
};
REGISTER_COMMAND(link_command);

static const struct command node_command = {
	.name = "lab node",
	.group = GROUP_LAB,
	.operands = "V down|up",
	.summary = "Take all links of a node down, or bring them back",
	.details = "A link that was cut on its own stays cut.",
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
	.summary = "Drain a live link of every node's traffic",
	.example = "ftroute lab avoid Madrid Paris\n"
		   "ftroute lab avoid Madrid Paris --clear",
	.min_words = 2,
	.max_words = 2,
	.flags = { avoid_flags, lab_flags },
	.run = run,
};
REGISTER_COMMAND(avoid_command);
