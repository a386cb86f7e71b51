// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "base/command.h"
#include "base/json.h"
#include "base/memory.h"
#include "graph/name.h"
#include "node/route_check.h"
#include "node/traceroute.h"
#include "show/paths.h"
#include "show/words.h"
#include "sim/question.h"

static void print_json(const struct live_path *path)
{
	json_t *names = json_array(), *turns = json_array(), *repairs = json_array();
	json_t *times = json_array(), *answer;

	for (u32 i = 0; i < path->hop_count; i++) {
		json_array_append_new(names, json_string(path->hops[i].name));
		json_array_append_new(times, path->hops[i].timed ?
				      json_integer(path->hops[i].rtt_us) : json_null());
		if (path->hops[i].turned)
			json_array_append_new(turns, json_integer(i));
		if (path->hops[i].repaired)
			json_array_append_new(repairs, json_integer(i));
	}
	answer = json_pack("{sb so sI so sI so so sb ss*}", "delivered", path->delivered,
			   "path", names, "bounces", (json_int_t)json_array_size(turns),
			   "turns", turns, "repairs", (json_int_t)json_array_size(repairs),
			   "repaired_at", repairs, "rtt_us", times, "truncated", path->truncated,
			   "reason", path->reason);
	json_print_line(answer);
}

/* A trace only marks the hop. The cause comes with the fault that the node has learned from it. */
static const char *next_link_state(const struct node_state *state, u32 node)
{
	const struct generation_state *generation = state->generations;

	for (u32 i = 0; generation && i < generation->fault_count; i++) {
		const struct fault_state *fault = &generation->faults[i];

		if (fault->avoided || fault->ends[0] != node)
			continue;
		return fault->cause == FTROUTE_CAUSE_NO_GENERATION ? "not in this generation yet" :
								     cause_name(fault->cause);
	}
	return "dead";
}

static void print_text(const struct live_path *path, const struct node_state *state)
{
	for (u32 i = 0; i < path->hop_count; i++) {
		const struct live_hop *hop = &path->hops[i];

		printf("%3u  %s", i, hop->name);
		if (hop->turned || hop->repaired)
			printf("  (the next link is %s: %s)", next_link_state(state, hop->node),
			       hop->turned ? "turned back" : "repaired");
		if (hop->timed)
			printf("  %.3f ms", hop->rtt_us / 1e3);
		putchar('\n');
	}
	if (path->truncated)
		puts("     (the packet had no room for more)");
	if (path->delivered)
		puts("Delivered.");
	else
		printf("%s: %s.\n", path->hop_count ? "Not delivered" : "No answer",
		       live_path_failure(path));
}

/* The packet does not pass through the stack, so it can arrive where this node's data cannot. */
static void warn_of_routes(struct kernel *kernel, const struct node_state *state)
{
	json_t *problems = route_check(kernel, state), *problem;
	size_t index;

	json_array_foreach(problems, index, problem)
		warning("%s", json_string_value(problem));
	json_decref(problems);
}

static int report(const struct args *args, struct kernel *kernel, struct live_path *path)
{
	struct node_state state;
	int status;

	status = kernel_state(kernel, &state);
	if (!status) {
		if (args_has(args, "--json"))
			print_json(path);
		else
			print_text(path, &state);
		warn_of_routes(kernel, &state);
		status = path->delivered ? STATUS_OK : STATUS_NO;
	}
	node_state_free(&state);
	return status;
}

static int trace_one(const struct args *args, struct kernel *kernel, const char *target, u32 flow)
{
	struct live_path path = {};
	int status = kernel_traceroute(kernel, target, flow, &path);

	if (!status) {
		kernel_time_hops(kernel, flow, &path);
		status = report(args, kernel, &path);
	}
	live_path_free(&path);
	return status;
}

static int trace_all(const struct args *args, struct kernel *kernel, const char *target, u32 flows)
{
	struct live_path *paths = xcalloc(flows, sizeof(*paths));
	int status = kernel_trace_flows(kernel, target, 1, flows, paths);
	struct path_list list = {};

	for (u32 i = 0; i < flows; i++) {
		json_t *names = paths[i].delivered ? json_array() : NULL;

		for (u32 hop = 0; names && hop < paths[i].hop_count; hop++)
			json_array_append_new(names, json_string(paths[i].hops[hop].name));
		path_list_add(&list, i + 1, names);
		live_path_free(&paths[i]);
	}
	status = status ?: path_list_print(&list, args_has(args, "--json"));
	path_list_free(&list);
	free(paths);
	return status;
}

static int run(const struct args *args)
{
	struct kernel kernel;
	u32 flow, flows;
	char *node;
	int status = flows_from_args(args, &flow, &flows);

	if (status)
		return status;
	node = name_normalize(args->words[0]);
	status = kernel_open(&kernel);
	if (!status && flows)
		status = trace_all(args, &kernel, node ?: args->words[0], flows);
	else if (!status)
		status = trace_one(args, &kernel, node ?: args->words[0], flow);
	free(node);
	kernel_close(&kernel);
	return status;
}

static const struct command traceroute_command = {
	.name = "traceroute",
	.group = GROUP_MODULE,
	.operands = "NODE|ADDRESS",
	.summary = "Show the hops, times, repairs and turns of a live packet",
	.details =
	"The packet is routed as data is, so the first one after a cut shows the repair or the\n"
	"turn, and a later one the detour. An address stands for the node that has it, or that it is\n"
	"routed to. Each time is a round trip. The exit status is 1 if the packet is not delivered.",
	.example = "ftroute traceroute Berlin\nftroute traceroute 203.0.113.9\n"
		   "ftroute traceroute Berlin --all-paths",
	.min_words = 1,
	.max_words = 1,
	.flags = { flow_flags, json_flags },
	.run = run,
};
REGISTER_COMMAND(traceroute_command);
