// SPDX-License-Identifier: GPL-2.0-only
#include "base/json.h"
#include "base/memory.h"
#include "graph/search.h"
#include "sim/explain.h"

static const struct flag flags[] = {
	{ .name = "--known", .help = "the source holds the faults' labels from the start" },
	{ .name = "--batch", .help = "answer one JSON object a line from standard input" },
	{}
};

struct tracer {
	struct net *net;
	struct sim *sim;
	bool known;
	struct graph graph;	/* for "shortest" alone; the simulator never sees it */
	struct search search;
};

static int add_path(struct net *net, json_t *reply, const char *key, const struct walk *walk)
{
	json_t *path = json_array();
	const char *name;

	json_object_set_new(reply, key, path);
	for (u32 i = 0; i < walk->hop_count; i++) {
		int status = net_name(net, walk->hops[i].node, &name);

		if (status)
			return status;
		json_array_append_new(path, json_string(name));
	}
	return 0;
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

	limits.dead = &question->dead;
	if (walk->outcome == OUTCOME_DELIVERED)
		limits.radius = walk->length;
	search_run(&tracer->search, &question->from, 1, limits);
	return search_distance(&tracer->search, question->to);
}

static int journey_json(struct tracer *tracer, const struct question *question,
			const struct journey *journey, json_t **reply)
{
	bool delivered = journey->first.outcome == OUTCOME_DELIVERED;
	struct net *net = tracer->net;
	int status;

	*reply = json_pack("{sb}", "delivered", delivered);
	status = add_path(net, *reply, "path", &journey->first);
	json_object_set_new(*reply, "bounces", json_integer(journey->first.bounces));
	json_object_set_new(*reply, "repairs", json_integer(journey->first.repairs));
	status = status ?: add_path(net, *reply, "settled_path", &journey->settled);
	if (delivered) {
		json_object_set_new(*reply, "length", length_json(net, journey->first.length));
		json_object_set_new(*reply, "settled_length",
				    length_json(net, journey->settled.length));
	} else {
		json_object_set_new(*reply, "reason",
				    json_string(outcome_text(journey->first.outcome)));
	}
	json_object_set_new(*reply, "shortest",
			    length_json(net, shortest(tracer, question, &journey->settled)));
	if (status)
		json_decref(*reply);
	return status;
}

static int send_packets(const struct tracer *tracer, const struct question *question,
			struct journey *journey)
{
	sim_set_flow(tracer->sim, question->flow);
	return sim_run(tracer->sim, question->from, question->to, &question->dead, tracer->known,
		       journey);
}

static int answer_line(void *context, json_t *line, json_t **reply)
{
	struct tracer *tracer = context;
	struct journey journey = {};
	struct question question;
	int status = question_from_json(tracer->net, line, &question) ?:
		     send_packets(tracer, &question, &journey) ?:
		     journey_json(tracer, &question, &journey, reply);

	journey_free(&journey);
	free(question.dead.links);
	return status;
}

static int answer_args(struct tracer *tracer, const struct args *args)
{
	struct journey journey = {};
	struct question question;
	json_t *reply;
	int status = question_from_args(tracer->net, args, &question) ?:
		     send_packets(tracer, &question, &journey);

	if (!status && args_has(args, "--json")) {
		status = journey_json(tracer, &question, &journey, &reply);
		if (!status)
			json_print_line(reply);
	} else if (!status) {
		explain_journey(tracer->net, &tracer->graph, &question, &journey,
				shortest(tracer, &question, &journey.settled));
	}
	if (!status && journey.first.outcome != OUTCOME_DELIVERED)
		status = STATUS_NO;
	journey_free(&journey);
	free(question.dead.links);
	return status;
}

static int run(const struct args *args)
{
	struct tracer tracer = { .known = args_has(args, "--known") };
	bool batch = args_has(args, "--batch");
	int status;

	if (batch && (args->word_count > 1 || args_has(args, "--fail") ||
		      args_has(args, "--fail-node") || args_has(args, "--flow")))
		return fail(STATUS_INPUT,
			    "with --batch, nodes, flows and faults come on standard input");
	if (!batch && args->word_count < 3)
		return fail(STATUS_INPUT, "trace needs two nodes, S and T, or --batch");
	status = net_open(args->words[0], &tracer.net) ?: net_graph(tracer.net, &tracer.graph);
	if (!status) {
		tracer.sim = sim_new(tracer.net);
		search_init(&tracer.search, &tracer.graph);
		status = batch ? json_batch(answer_line, &tracer) : answer_args(&tracer, args);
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
	.details = "Exits 1 if the packet is not delivered. A line of a batch looks like\n"
		   "{\"from\": \"a\", \"to\": \"d\", \"fail\": [[\"b\", \"d\"]], \"fail_nodes\": [\"c\"]}.",
	.example = "ftroute trace backbone.net Madrid Berlin --fail Madrid Paris",
	.min_words = 1,
	.max_words = 3,
	.flags = { fail_flags, flow_flags, flags, json_flags },
	.run = run,
};
REGISTER_COMMAND(command);
