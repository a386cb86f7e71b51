// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "base/command.h"
#include "base/json.h"
#include "graph/name.h"
#include "node/route_check.h"
#include "node/traceroute.h"

static void print_json(const struct live_path *path)
{
	json_t *names = json_array(), *turns = json_array(), *repairs = json_array(), *answer;

	for (u32 i = 0; i < path->hop_count; i++) {
		json_array_append_new(names, json_string(path->hops[i].name));
		if (path->hops[i].turned)
			json_array_append_new(turns, json_integer(i));
		if (path->hops[i].repaired)
			json_array_append_new(repairs, json_integer(i));
	}
	answer = json_pack("{sb so sI so sI so sb ss*}", "delivered", path->delivered, "path", names,
			   "bounces", (json_int_t)json_array_size(turns), "turns", turns,
			   "repairs", (json_int_t)json_array_size(repairs), "repaired_at", repairs,
			   "truncated", path->truncated, "reason", path->reason);
	json_print_line(answer);
}

static const char *ending(const struct live_path *path)
{
	if (path->delivered)
		return "Delivered.";
	if (!strcmp(path->reason, "unreachable"))
		return "Not delivered: dead links cut the node off.";
	if (!strcmp(path->reason, "lost"))
		return "No answer: the packet was lost on its way there or back.";
	return "Not delivered: no route was found, though there may be one.";
}

static void print_text(const struct live_path *path)
{
	for (u32 i = 0; i < path->hop_count; i++)
		printf("%3u  %s%s\n", i, path->hops[i].name,
		       path->hops[i].turned ? "  (the next link is dead: turned back)" :
		       path->hops[i].repaired ? "  (the next link is dead: repaired)" : "");
	if (path->truncated)
		puts("     (the packet had no room for more)");
	puts(ending(path));
}

/* The packet does not pass through the stack, so it can arrive where this node's data cannot. */
static void warn_of_routes(struct kernel *kernel)
{
	struct node_state state;

	if (!kernel_generations(kernel, &state)) {
		json_t *problems = route_check(kernel, &state), *problem;
		size_t index;

		json_array_foreach(problems, index, problem)
			warning("%s", json_string_value(problem));
		json_decref(problems);
	}
	node_state_free(&state);
}

static int run(const struct args *args)
{
	char *node = name_normalize(args->words[0]);
	struct live_path path = {};
	struct kernel kernel;
	int status = kernel_open(&kernel) ?:
		     kernel_traceroute(&kernel, node ?: args->words[0], &path);

	if (!status) {
		(args_has(args, "--json") ? print_json : print_text)(&path);
		warn_of_routes(&kernel);
		status = path.delivered ? STATUS_OK : STATUS_NO;
	}
	free(node);
	live_path_free(&path);
	kernel_close(&kernel);
	return status;
}

static const struct command traceroute_command = {
	.name = "traceroute",
	.group = GROUP_MODULE,
	.operands = "NODE",
	.summary = "Show the hops, repairs and turns of a live packet to a node",
	.details =
	"The packet is routed as data is, so the first one after a cut shows the repair or the\n"
	"turn, and a later one the detour. The exit status is 1 if it is not delivered.",
	.example = "ftroute traceroute Berlin",
	.min_words = 1,
	.max_words = 1,
	.flags = { json_flags },
	.run = run,
};
REGISTER_COMMAND(traceroute_command);
