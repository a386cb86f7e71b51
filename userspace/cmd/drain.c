// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <net/if.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/command.h"
#include "base/suggest.h"
#include "show/words.h"

/* Transit traffic counts as gone after one quiet spell. */
#define QUIET_SPELL	(250 * MILLISECOND)
#define MOST_SPELLS	8

static const struct flag drain_flags[] = {
	{ .name = "--clear", .help = "end the drain of these interfaces, or with none every drain" },
	{}
};

static int check_name(const struct node_state *state, const char *name)
{
	struct suggestion near = { .word = name };

	for (u32 i = 0; i < state->interface_count; i++) {
		if (!strcmp(state->interfaces[i].name, name))
			return 0;
		suggest(&near, state->interfaces[i].name);
	}
	return fail(STATUS_INPUT, "this node does not use an interface '%.80s'%s", name, near.hint);
}

static int check_names(struct kernel *kernel, const struct args *args)
{
	struct node_state state;
	int status = kernel_state(kernel, &state) ?: state_need_node(&state);

	for (u32 i = 0; !status && i < args->word_count; i++)
		status = check_name(&state, args->words[i]);
	node_state_free(&state);
	return status;
}

static int request_drain(struct kernel *kernel, const struct args *args)
{
	struct nl_msg *request = request_new(kernel, FTROUTE_CMD_DRAIN,
					     args->word_count * (size_t)(NLA_HDRLEN + IF_NAMESIZE));
	int status;

	for (u32 i = 0; i < args->word_count; i++)
		nla_put_string(request, FTROUTE_A_DRAIN_IFNAME, args->words[i]);
	if (args_has(args, "--clear"))
		nla_put_flag(request, FTROUTE_A_DRAIN_CLEAR);
	status = request_send(kernel, request, NULL, NULL);
	if (status && errno == EOPNOTSUPP)
		error_set("the loaded module is too old to drain; upgrade it");
	return status;
}

static void warn_of_ports(const struct generation_state *generation)
{
	for (u32 i = 0; i < generation->port_count; i++) {
		const struct port_state *port = &generation->ports[i];

		/* A node with one port has no transit traffic. */
		if (port->drain != FTROUTE_DRAIN_INTERFACE &&
		    (port->drain != FTROUTE_DRAIN_NODE || generation->port_count == 1))
			continue;
		if (port->bridge)
			warning("there is no way round the link to %s, so it still carries traffic",
				port->neighbor);
		else if (port->ignores_drain)
			warning("the module of %s is too old to heed a drain, so it still sends traffic here",
				port->neighbor);
	}
}

static int count_forwarded(struct kernel *kernel, u64 *count)
{
	json_t *counters;
	int status = kernel_counters(kernel, &counters);

	*count = json_integer_value(json_object_get(counters, "forwarded"));
	json_decref(counters);
	return status;
}

static int wait_for_quiet(struct kernel *kernel)
{
	u64 before, after;
	int status = count_forwarded(kernel, &after);

	for (int spell = 0; !status && spell < MOST_SPELLS; spell++) {
		before = after;
		clock_sleep(QUIET_SPELL);
		status = count_forwarded(kernel, &after);
		if (after == before)
			return status;
	}
	if (!status)
		warning("transit traffic still passes here: it has no other way, or comes from a module that is too old");
	return status;
}

static int report(struct kernel *kernel, const struct args *args)
{
	struct node_state state;
	int status = kernel_state(kernel, &state) ?: state_need_node(&state);

	if (!status && !args_has(args, "--clear")) {
		warn_of_ports(&state.generations[0]);
		if (!args->word_count)
			status = wait_for_quiet(kernel);
	}
	if (!status) {
		char *drains = drains_text(&state);

		printf("%s: %s\n", state.name, drains ?: "nothing is drained");
		free(drains);
	}
	node_state_free(&state);
	return status;
}

static int run(const struct args *args)
{
	struct kernel kernel;
	int status = kernel_open_locked(&kernel) ?: check_names(&kernel, args) ?:
		     request_drain(&kernel, args) ?: report(&kernel, args);

	kernel_close(&kernel);
	return status;
}

static const struct command drain_command = {
	.name = "drain",
	.group = GROUP_MODULE,
	.operands = "[INTERFACE...]",
	.summary = "Move transit traffic off this node, or all traffic off some links",
	.details =
	"Run it on this machine alone; hellos tell the neighbours. Nothing is lost, and traffic that\n"
	"has no other way stays. A drained node still sends and receives its own traffic. The drain\n"
	"lasts until --clear, 'ftroute unload' or a reboot.",
	.example = "ftroute drain\nftroute drain eth1\nftroute drain --clear",
	.max_words = FTROUTE_MAX_INTERFACES,
	.flags = { drain_flags },
	.run = run,
};
REGISTER_COMMAND(drain_command);
