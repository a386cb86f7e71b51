// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "base/command.h"
#include "config/resolve.h"
#include "show/change.h"

static const struct flag flags[] = {
	{ .name = "--on", .values = "INTERFACE,...", .repeats = true,
	  .help = "where the neighbours are (default: as the topology says)" },
	{ .name = "--peers", .values = "NODE,...", .repeats = true,
	  .help = "the only nodes that this one sends to (default: all)" },
	{ .name = "--polls", .values = "on|off",
	  .help = "find silent and lossy links by their traffic (at first on)" },
	{ .name = "--private-key", .values = "FILE",
	  .help = "for WireGuard tunnels (default: /etc/ftroute/private.key)" },
	{ .name = "--table", .values = "TABLE",
	  .help = "the number or name of the table for the routes (at first main)" },
	{ .name = "--vrf", .values = "INTERFACE",
	  .help = "put ftr0 and the routes in this VRF; 'default' for none" },
	{ .name = "--metric", .values = "N", .help = "of the routes (at first 4096)" },
	{ .name = "--stage", .help = "forward others' packets, but wait for 'activate'" },
	{ .name = "--allow-missing", .help = "accept interfaces that do not exist yet" },
	{ .name = "--config", .values = "FILE", .help = "take all but --stage from this file" },
	{ .name = "--check", .help = "check the arguments and files, and change nothing" },
	{}
};

static void add_flags(const struct args *args, struct config *config)
{
	for (u32 i = 0; i < args->flag_count; i++)
		for (enum config_key key = CONFIG_ON; key < CONFIG_KEYS; key++)
			if (!strcmp(args->flags[i].flag->name + 2, config_keys[key]))
				config_add(config, key, args->flags[i].values[0], (struct place){});
}

static int gather(const struct args *args, struct config *config)
{
	const char *path = args_text(args, "--config");

	add_flags(args, config);
	if (path && (config->count || args->word_count))
		return fail(STATUS_INPUT,
			    "with --config, the NET file, the node and the settings belong in the file");
	if (path)
		return config_read(config, path);
	if (args->word_count < 2)
		return fail(STATUS_INPUT,
			    "usage: ftroute load NET NODE --on INTERFACE,... or ftroute load --config FILE");
	config_add(config, CONFIG_NET, args->words[0], (struct place){});
	config_add(config, CONFIG_NODE, args->words[1], (struct place){});
	return 0;
}

static int apply(const struct args *args, struct load *load)
{
	struct kernel kernel;
	int status;

	load->stage = args_has(args, "--stage");
	load->allow_missing = args_has(args, "--allow-missing");
	/*
	 * A file is read at boot, when some interfaces may not exist yet. It is also complete:
	 * a setting that it omits returns to its default.
	 */
	if (args_has(args, "--config")) {
		load->allow_missing = true;
		load->resets_placement = true;
		load->hello_ms = load->hello_ms ?: DEFAULT_HELLO_MS;
		load->hello_multiplier = load->hello_multiplier ?: DEFAULT_MULTIPLIER;
		load->polls = load->polls ?: POLLS_ON;
	}
	status = kernel_open_locked(&kernel) ?: kernel_load(&kernel, load) ?:
		 print_generations(&kernel);
	kernel_close(&kernel);
	return status;
}

static int print_node(const struct load *load, const char *title, u32 node)
{
	const char *name;
	int status = net_name(load->net, node, &name);

	if (!status)
		printf("%s %s\n", title, name);
	return status;
}

static int print_understood(const struct load *load)
{
	struct ftr_table *table = NULL;
	int status = net_table(load->net, load->node, &table) ?:
		     print_node(load, "node", load->node);

	if (!status)
		printf("generation %016llx\n", table->params.fingerprint);
	for (u32 i = 0; !status && i < load->attachment_count; i++) {
		const char *interface = load->attachments[i].interface;
		const struct tunnel *tunnel = tunnel_plan_find(&load->tunnels, interface);
		u16 port = load->attachments[i].port;
		char remote[PREFIX_TEXT_BYTES];

		printf("on %s", interface);
		if (tunnel)
			printf(" (%s, %s, UDP port %u)", tunnel_kind_name(tunnel->id.kind),
			       address_print(&tunnel->remote.address, remote), tunnel->id.port);
		if (port == FTR_NO_PORT)
			putchar('\n');
		else
			status = print_node(load, " to", table->ports[port].neighbor);
	}
	for (u32 i = 0; !status && i < load->peer_count; i++)
		status = print_node(load, "peer", load->peers[i]);
	if (load->hello_ms)
		printf("hello-interval %u\n", load->hello_ms);
	if (load->hello_multiplier)
		printf("hello-multiplier %u\n", load->hello_multiplier);
	if (load->polls)
		printf("polls %s\n", load->polls == POLLS_ON ? "on" : "off");
	if (load->placement.table)
		printf("table %u\n", load->placement.table);
	if (*load->placement.vrf)
		printf("vrf %s\n", load->placement.vrf);
	if (load->placement.metric)
		printf("metric %u\n", load->placement.metric);
	free(table);
	return status;
}

static int run(const struct args *args)
{
	struct config config = {};
	struct load load = {};
	int status = gather(args, &config) ?: config_resolve(&config, &load);

	if (!status)
		status = args_has(args, "--check") ? print_understood(&load) : apply(args, &load);
	config_release(&load);
	config_free(&config);
	return status;
}

static const struct command load_command = {
	.name = "load",
	.group = GROUP_MODULE,
	.operands = "NET NODE",
	.summary = "Make this machine a node of a compiled network",
	.details =
	"Creates ftr0, gives it the node's addresses and routes the rest of the network into it.\n"
	"Hellos find out which neighbour is on which interface. To insist, write eth1=NEIGHBOUR,\n"
	"or eth1=NEIGHBOUR#2 for the second of several parallel links. An item of a list may be\n"
	"put in double quotes.\n"
	"\n"
	"If the NET file gives the nodes underlay addresses, this makes their VXLAN or WireGuard\n"
	"tunnels, which need no --on.\n"
	"\n"
	"Loading the same thing again changes nothing. To move a running network to a new NET file\n"
	"without loss, load it with --stage on every node, then run 'ftroute activate' on each.",
	.example = "ftroute load backbone.net Paris --on eth1,eth2\n"
		   "ftroute load --config /etc/ftroute/ftroute.conf --stage",
	.max_words = 2,
	.flags = { flags, hello_flags },
	.run = run,
};
REGISTER_COMMAND(load_command);
