// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/command.h"
#include "base/plural.h"
#include "node/load.h"
#include "node/state.h"
#include "show/change.h"
#include "show/findings.h"

#define CENSUS_PAUSE	(500 * MILLISECOND)
#define MAX_TIMEOUT_S	1000000

static const struct flag activate_flags[] = {
	{ .name = "--when-ready", .help = "first wait until 'ftroute ready' would succeed" },
	{ .name = "--timeout", .values = "SECONDS",
	  .help = "give up waiting after this long, with status 1 and nothing changed" },
	{}
};

static int find_staged(struct kernel *kernel, u64 *fingerprint)
{
	struct node_state state;
	int status = kernel_generations(kernel, &state) ?: state_need_node(&state);
	const struct generation_state *staged = state_role(&state, GENERATION_STAGED);

	if (!status && !staged)
		status = fail(STATUS_INPUT, "no generation is staged");
	if (!status)
		*fingerprint = staged->fingerprint;
	node_state_free(&state);
	return status;
}

/* Takes one census. It says whom it waits for whenever their number is no longer *@missed. */
static int check_ready(struct kernel *kernel, u64 fingerprint, u32 *missed)
{
	struct census census;
	int status = kernel_census(kernel, fingerprint, &census);

	if (!status && census.missed_count != *missed)
		warn_of_findings(&census, "waiting: ");
	if (!status && !census.missed_count)
		warn_of_unasked(&census);
	*missed = census.missed_count;
	census_free(&census);
	return status;
}

/* The node's lock is not held meanwhile, so that other commands can run. */
static int wait_until_ready(u64 deadline, u64 *fingerprint)
{
	struct kernel kernel;
	int status = kernel_open(&kernel) ?: find_staged(&kernel, fingerprint);
	u32 missed = 0;

	while (!status) {
		status = check_ready(&kernel, *fingerprint, &missed);
		if (status || !missed)
			break;
		if (clock_now() >= deadline)
			status = fail(STATUS_NO, "gave up waiting for %u node%s; nothing was changed",
				      missed, plural(missed));
		else
			clock_sleep(CENSUS_PAUSE);
	}
	kernel_close(&kernel);
	return status;
}

/* If @awaited is set, only the generation with *@fingerprint may be activated. */
static int activate(bool awaited, u64 *fingerprint)
{
	u64 wanted = *fingerprint;
	struct kernel kernel;
	int status = kernel_open_locked(&kernel) ?: find_staged(&kernel, fingerprint);

	if (!status && awaited && *fingerprint != wanted)
		status = fail(STATUS_SYSTEM, "another generation has been staged meanwhile");
	status = status ?: kernel_activate(&kernel) ?: print_roles(&kernel);
	kernel_close(&kernel);
	return status;
}

/* The change has been made, so a census that fails is only a warning too. */
static void warn_of_unready(u64 fingerprint)
{
	struct census census = {};
	struct kernel kernel;

	if (kernel_open(&kernel) || kernel_census(&kernel, fingerprint, &census)) {
		warning("%s", error_message());
		error_clear();
	} else if (census.missed_count) {
		warn_of_findings(&census, "");
		warning("traffic to %u node%s is lost; 'load --stage' the file where it is lacking, or run 'ftroute rollback'",
			census.missed_count, plural(census.missed_count));
	}
	census_free(&census);
	kernel_close(&kernel);
}

static int run(const struct args *args)
{
	bool wait = args_has(args, "--when-ready"), limited = args_has(args, "--timeout");
	u64 seconds = 0, fingerprint = 0;
	int status = args_number(args, "--timeout", 0, MAX_TIMEOUT_S, &seconds);

	if (!status && limited && !wait)
		status = fail(STATUS_INPUT, "--timeout needs --when-ready");
	if (!status && wait)
		status = wait_until_ready(limited ? clock_now() + seconds * SECOND : U64_MAX,
					  &fingerprint);
	status = status ?: activate(wait, &fingerprint);
	if (!status && !wait)
		warn_of_unready(fingerprint);
	return status;
}

static const struct command activate_command = {
	.name = "activate",
	.group = GROUP_MODULE,
	.summary = "Send this node's packets by the staged generation",
	.details =
	"Once every node has staged it, they may activate in any order. The generation that was\n"
	"active stays loaded, for the nodes that still use it and for 'ftroute rollback'. Without\n"
	"--when-ready it activates at once, and then warns of each node that it cannot reach.",
	.example = "ftroute load new.net Paris --on eth1,eth2 --stage\nftroute activate --when-ready",
	.flags = { activate_flags },
	.run = run,
};
REGISTER_COMMAND(activate_command);
