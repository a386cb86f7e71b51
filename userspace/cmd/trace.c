// SPDX-License-Identifier: GPL-2.0-only
#include "base/json.h"
#include "base/memory.h"
#include "graph/search.h"
#include "show/paths.h"
#include "sim/explain.h"

static const struct flag flags[] = {
	{ .name = "--withdrawn", .values = "V", .repeats = true,
	  .help = "an owner of the address that has withdrawn its prefix" },
	{ .name = "--known", .help = "the source holds the faults' labels from the start" },
	{ .name = "--protect", .help = "send the packet as twins, and follow both copies" },
	{ .name = "--batch", .help = "answer one JSON object a line from standard input" },
	{}
};

struct tracer {
	struct net *net;
	struct sim *sim;
	bool known;
	struct graph graph;	/* for names and "shortest"; the simulator never sees it */
	struct search search;
};

/* The journey of each copy; a plain packet has one. */
struct answer {
	struct journey copies[FTR_COPIES];
	u32 count;
	const struct journey *best;	/* of the copy that arrives first */
};

static json_t *path_json(const struct graph *graph, const struct walk *walk)
{
	json_t *path = json_array();

	for (u32 i = 0; i < walk->hop_count; i++)
		json_array_append_new(path, json_string(graph->nodes[walk->hops[i].node].name));
	return path;
}

static json_t *length_json(struct net *net, u64 length)
{
	if (length == UNBOUNDED)
		return json_null();
	return json_real(graph_length(net_summary(net)->exponent, length));
}

/* The search need go no further than a delivered packet went. */
static u64 shortest(struct tracer *tracer, const struct question *question,
		    const struct walk *walk)
{
	struct search_limits limits = NO_LIMITS;
	const struct set_owner *best;

	limits.dead = &question->dead;
	if (question->to == NO_NODE) {
		search_run(&tracer->search, &question->from, 1, limits);
		best = owner_set_best(&question->owners, &tracer->search);
		return best ? search_distance(&tracer->search, best->node) : UNBOUNDED;
	}
	if (walk->outcome == OUTCOME_DELIVERED)
		limits.radius = walk->length;
	search_run(&tracer->search, &question->from, 1, limits);
	return search_distance(&tracer->search, question->to);
}

static json_t *answer_json(struct tracer *tracer, const struct question *question,
			   const struct answer *answer)
{
	const struct journey *journey = answer->best;
	bool delivered = journey->first.outcome == OUTCOME_DELIVERED;
	const struct graph *graph = &tracer->graph;
	struct net *net = tracer->net;
	json_t *reply = json_pack("{sb so si si so}", "delivered", delivered,
				  "path", path_json(graph, &journey->first),
				  "bounces", journey->first.bounces,
				  "repairs", journey->first.repairs + journey->first.rehashes,
				  "settled_path", path_json(graph, &journey->settled));

	if (question->protect)
		json_object_set_new(reply, "twin_paths",
				    json_pack("[oo]", path_json(graph, &answer->copies[0].first),
					      path_json(graph, &answer->copies[1].first)));
	if (delivered) {
		json_object_set_new(reply, "length", length_json(net, journey->first.length));
		json_object_set_new(reply, "settled_length",
				    length_json(net, journey->settled.length));
	} else {
		json_object_set_new(reply, "reason",
				    json_string(outcome_text(journey->first.outcome)));
	}
	json_object_set_new(reply, "shortest",
			    length_json(net, shortest(tracer, question, &journey->settled)));
	return reply;
}

/* A protected destination is the root of its twin trees, so its own table has them. */
static int need_twins(const struct tracer *tracer, u32 node)
{
	struct ftr_table *table = NULL;
	int status = net_table(tracer->net, node, &table);

	if (!status && (!table->params.first_twin_tree ||
			!ftr_find_tree(table, ftr_twin_tree(&table->params, node, 0))))
		status = fail(STATUS_INPUT,
			      "traffic to '%s' is not protected; see --protect in 'ftroute compile --help'",
			      tracer->graph.nodes[node].name);
	free(table);
	return status;
}

static u64 arrival(const struct journey *journey)
{
	return journey->first.outcome == OUTCOME_DELIVERED ? journey->first.length : UNBOUNDED;
}

static int send_packets(const struct tracer *tracer, const struct question *question,
			struct answer *answer)
{
	const struct owner_set *owners = question->owners.count ? &question->owners : NULL;
	u32 node = owners ? owners->owners[0].node : question->to;
	int status = question->protect && node != NO_NODE ? need_twins(tracer, node) : 0;

	answer->count = question->protect ? FTR_COPIES : 1;
	answer->best = answer->copies;
	if (node == NO_NODE) {
		for (u32 copy = 0; copy < answer->count; copy++)
			journey_without_owner(&answer->copies[copy], question->from);
		return 0;
	}
	sim_set_owners(tracer->sim, owners);
	sim_set_flow(tracer->sim, question->flow);
	for (u32 copy = 0; copy < answer->count && !status; copy++) {
		sim_set_copy(tracer->sim, question->protect ? copy : PLAIN_DATA);
		status = sim_run(tracer->sim, question->from, question->to, &question->dead,
				 tracer->known, &answer->copies[copy]);
		if (arrival(&answer->copies[copy]) < arrival(answer->best))
			answer->best = &answer->copies[copy];
	}
	return status;
}

static void answer_free(struct answer *answer)
{
	for (u32 copy = 0; copy < answer->count; copy++)
		journey_free(&answer->copies[copy]);
}

static int answer_line(void *context, json_t *line, json_t **reply)
{
	struct tracer *tracer = context;
	struct answer answer = {};
	struct question question;
	int status = question_from_json(tracer->net, &tracer->graph, line, &question) ?:
		     send_packets(tracer, &question, &answer);

	if (!status)
		*reply = answer_json(tracer, &question, &answer);
	answer_free(&answer);
	question_free(&question);
	return status;
}

static void explain(struct tracer *tracer, const struct question *question,
		    const struct answer *answer)
{
	for (u32 copy = 0; copy < answer->count; copy++) {
		const struct journey *journey = &answer->copies[copy];

		if (question->protect)
			printf("%sCopy %u. ", copy ? "\n" : "", copy + 1);
		explain_journey(tracer->net, &tracer->graph, question, journey,
				shortest(tracer, question, &journey->settled));
	}
}

static int answer_args(struct tracer *tracer, const struct args *args)
{
	struct answer answer = {};
	struct question question;
	int status = question_from_trace_args(tracer->net, &tracer->graph, args, &question) ?:
		     send_packets(tracer, &question, &answer);

	if (!status && args_has(args, "--json"))
		json_print_line(answer_json(tracer, &question, &answer));
	else if (!status)
		explain(tracer, &question, &answer);
	if (!status && arrival(answer.best) == UNBOUNDED)
		status = STATUS_NO;
	answer_free(&answer);
	question_free(&question);
	return status;
}

/* Each flow is listed with the path that it settles on. */
static int answer_all_paths(struct tracer *tracer, const struct args *args)
{
	struct path_list list = {};
	struct question question;
	int status = question_from_trace_args(tracer->net, &tracer->graph, args, &question);

	while (!status && ++question.flow <= question.flow_count) {
		struct answer answer = {};

		status = send_packets(tracer, &question, &answer);
		if (!status)
			path_list_add(&list, question.flow,
				      answer.best->settled.outcome != OUTCOME_DELIVERED ? NULL :
				      path_json(&tracer->graph, &answer.best->settled));
		answer_free(&answer);
	}
	status = status ?: path_list_print(&list, args_has(args, "--json"));
	path_list_free(&list);
	question_free(&question);
	return status;
}

static int run(const struct args *args)
{
	struct tracer tracer = { .known = args_has(args, "--known") };
	bool batch = args_has(args, "--batch");
	int status;

	if (batch && (args->word_count > 1 || args_has(args, "--fail") ||
		      args_has(args, "--fail-node") || has_flow_flags(args) ||
		      args_has(args, "--protect") || args_has(args, "--withdrawn")))
		return fail(STATUS_INPUT,
			    "with --batch, nodes, flows and faults come on standard input");
	if (!batch && args->word_count < 3)
		return fail(STATUS_INPUT, "trace needs two nodes, S and T, or --batch");
	status = net_open(args->words[0], &tracer.net) ?: net_graph(tracer.net, &tracer.graph);
	if (!status) {
		tracer.sim = sim_new(tracer.net);
		search_init(&tracer.search, &tracer.graph);
		if (batch)
			status = json_batch(answer_line, &tracer);
		else if (args_has(args, "--all-paths"))
			status = answer_all_paths(&tracer, args);
		else
			status = answer_args(&tracer, args);
		search_free(&tracer.search);
		sim_free(tracer.sim);
	}
	graph_free(&tracer.graph);
	net_close(tracer.net);
	return status;
}

static const struct command command = {
	.name = "trace",
	.group = GROUP_OFFLINE,
	.operands = "NET [S T]",
	.summary = "Follow a packet round dead links, with the module's own code",
	.details = "T is a node, or an address that any of its owners may take. Exits 1 if the packet\n"
		   "is not delivered. With \"address\" in place of \"to\" if need be, a line of a batch looks like\n"
		   "{\"from\": \"a\", \"to\": \"d\", \"flow\": 7, \"fail\": [[\"b\", \"d\"]], \"fail_nodes\": [\"c\"]}.",
	.example = "ftroute trace backbone.net Madrid Berlin --fail Madrid Paris\n"
		   "ftroute trace fabric.net leaf1 leaf2 --all-paths",
	.min_words = 1,
	.max_words = 3,
	.flags = { fail_flags, flow_flags, flags, json_flags },
	.run = run,
};
REGISTER_COMMAND(command);
