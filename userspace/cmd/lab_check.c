// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/clock.h"
#include "base/plural.h"
#include "lab/check/check.h"
#include "lab/layout/lab.h"
#include "lab/results/fields.h"

#define DEFAULT_TIMEOUT 10
#define MAX_PRINTED 20

static void print_failure(json_t *failure)
{
	static const char *const sentences[][2] = {
		{ "lost", "does not arrive" },
		{ "unexpected", "arrives, though no live links join them" },
		{ "duplicated", "arrives twice" },
		{ "longer", "does not take a shortest path" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(sentences); i++)
		if (!strcmp(json_text(failure, "problem"), sentences[i][0]))
			printf("  IP%s from %s to %s %s\n", json_text(failure, "family") + 2,
			       json_text(failure, "from"), json_text(failure, "to"),
			       sentences[i][1]);
}

static void print_verdict(json_t *verdict)
{
	json_t *stretch = json_object_get(verdict, "stretch"), *item;
	json_int_t failures = json_count(verdict, "failure_count");
	size_t dead = json_array_size(json_object_get(verdict, "dead_links")), i;

	printf("With %zu dead link%s, %lld of %lld pairs are connected.\n", dead,
	       plural(dead), json_count(verdict, "connected"),
	       json_count(verdict, "pairs"));
	printf("IPv6 and IPv4 arrive between %lld; %lld packets had to be sent again.\n",
	       json_count(verdict, "delivered"), json_count(verdict, "resent"));
	if (stretch)
		printf("Stretch is %.3f on average and %.3f at worst.\n",
		       json_real_value(json_object_get(stretch, "mean")),
		       json_real_value(json_object_get(stretch, "max")));
	json_array_foreach(json_object_get(verdict, "odd_ports"), i, item)
		printf("The link at %s:%s looks %s, but its port is %s.\n", json_text(item, "node"),
		       json_text(item, "interface"), json_text(item, "link"),
		       json_text(item, "port"));
	puts(failures ? "The check fails:" : "The check passes.");
	json_array_foreach(json_object_get(verdict, "failures"), i, item)
		if (i < MAX_PRINTED)
			print_failure(item);
	if (failures > MAX_PRINTED)
		printf("  and %lld more\n", failures - MAX_PRINTED);
}

static int report(const struct check *check, bool json)
{
	json_t *verdict = check_verdict(check);
	bool ok = json_is_true(json_object_get(verdict, "ok"));

	if (json)
		json_print_line(json_incref(verdict));
	else
		print_verdict(verdict);
	json_decref(verdict);
	error_clear();
	return ok ? STATUS_OK : STATUS_NO;
}

static int run_check(struct lab *lab, const struct args *args)
{
	u64 timeout = DEFAULT_TIMEOUT;
	struct check check;
	int status = args_number(args, "--patience", 0, 3600, &timeout);

	if (!status && args_has(args, "--shortest"))
		status = layout_need_module(&lab->layout, "--shortest");
	if (status)
		return status;
	status = check_begin(&check, &lab->layout, timeout * SECOND) ?: check_delivery(&check);
	if (!status && args_has(args, "--shortest"))
		status = check_paths(&check);
	lab_unlock(lab);
	status = status ?: report(&check, args_has(args, "--json"));
	check_free(&check);
	return status;
}

static int run(const struct args *args)
{
	return lab_command(args, LAB_USE, run_check);
}

static const struct flag flags[] = {
	{ .name = "--shortest", .help = "also require that every path is a shortest one" },
	{ .name = "--patience", .values = "SECONDS",
	  .help = "stop resending after this long without progress (default 10)" },
	{}
};

static const struct command command = {
	.name = "lab check",
	.group = GROUP_LAB,
	.summary = "Check with real packets that all connected nodes reach each other",
	.details = "Each node sends UDP over IPv6 and IPv4 to every other. A packet must arrive\n"
		   "once if live links join the two nodes, and must not arrive otherwise. The\n"
		   "exit status is 1 if any pair fails.",
	.example = "ftroute lab check --shortest",
	.flags = { flags, json_flags, lab_flags },
	.run = run,
};
REGISTER_COMMAND(command);
