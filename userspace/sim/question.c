// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "base/json.h"
#include "core/flow.h"
#include "graph/prefix.h"
#include "graph/shares.h"
#include "sim/question.h"

#define DEFAULT_FLOWS	1024
#define MAX_FLOWS	65536

const struct flag fail_flags[] = {
	{ .name = "--fail", .values = "U V", .repeats = true,
	  .help = "a dead link; V#2 or V:INTERFACE names one of several parallel links" },
	{ .name = "--fail-node", .values = "V", .repeats = true,
	  .help = "a dead node, which is the same as all its links" },
	{}
};

const struct flag flow_flags[] = {
	{ .name = "--flow", .values = "LABEL",
	  .help = "the flow label, from 1 to 1048575, which picks one of the equal paths" },
	{ .name = "--all-paths", .help = "show how many flows take each path" },
	{ .name = "--flows", .values = "N", .help = "how many --all-paths tries (1024)" },
	{}
};

static int add_node(struct net *net, const char *name, struct link_set *dead)
{
	u32 node;

	return net_find_node(net, name, &node) ?: net_node_links(net, node, dead);
}

int dead_from_args(struct net *net, const struct args *args, struct link_set *dead)
{
	const struct given_flag *flag = NULL;
	int status = 0;

	while (!status && (flag = args_next(args, "--fail", flag)))
		status = net_find_links(net, flag->values[0], flag->values[1], dead);
	while (!status && (flag = args_next(args, "--fail-node", flag)))
		status = add_node(net, flag->values[0], dead);
	return status;
}

int flows_from_args(const struct args *args, u32 *flow, u32 *count)
{
	bool all = args_has(args, "--all-paths");
	u64 label = 0, many = all ? DEFAULT_FLOWS : 0;
	int status = args_number(args, "--flow", 1, FTR_MAX_FLOW, &label) ?:
		     args_number(args, "--flows", 1, MAX_FLOWS, &many);

	*flow = label;
	*count = many;
	if (!status && label && all)
		return fail(STATUS_INPUT, "give --flow or --all-paths, not both");
	if (!status && many && !all)
		return fail(STATUS_INPUT, "--flows goes with --all-paths; for one label, say --flow");
	return status;
}

bool has_flow_flags(const struct args *args)
{
	for (const struct flag *flag = flow_flags; flag->name; flag++)
		if (args_has(args, flag->name))
			return true;
	return false;
}

/* Takes everything but the destination. */
static int take_args(struct net *net, const struct args *args, struct question *question)
{
	*question = (struct question){ .protect = args_has(args, "--protect") };
	return flows_from_args(args, &question->flow, &question->flow_count) ?:
	       net_find_node(net, args->words[1], &question->from) ?:
	       dead_from_args(net, args, &question->dead);
}

int question_from_args(struct net *net, const struct args *args, struct question *question)
{
	return take_args(net, args, question) ?: net_find_node(net, args->words[2], &question->to);
}

static bool looks_like_address(const char *text)
{
	return strpbrk(text, ".:") && !text[strspn(text, "0123456789abcdefABCDEF.:/")];
}

/* A prefix stands for its addresses that no longer prefix holds. */
static int aim_at_address(const struct graph *graph, const char *text, struct question *question)
{
	struct prefix address;
	u32 number;

	if (prefix_parse(text, &address))
		return STATUS_INPUT;
	question->to = graph_match(graph, &address, &number);
	if (number != FTR_NOT_SHARED) {
		question->to = NO_NODE;
		owner_set_init(&question->owners, graph, number);
	}
	return 0;
}

static int withdraw(struct net *net, const char *name, struct question *question)
{
	struct set_owner *owner;
	u32 node;

	if (net_find_node(net, name, &node))
		return STATUS_INPUT;
	owner = owner_set_find(&question->owners, node);
	if (!owner)
		return fail(STATUS_INPUT,
			    "'%s' cannot withdraw, because it is not one of several owners of the address",
			    name);
	owner->withdrawn = true;
	return 0;
}

int question_from_trace_args(struct net *net, const struct graph *graph, const struct args *args,
			     struct question *question)
{
	const struct given_flag *flag = NULL;
	const char *to = args->words[2];
	int status = take_args(net, args, question);

	if (status)
		return status;
	/* A node that has that very name comes first. */
	status = net_find_node(net, to, &question->to);
	if (status && looks_like_address(to)) {
		error_clear();
		status = aim_at_address(graph, to, question);
	}
	while (!status && (flag = args_next(args, "--withdrawn", flag)))
		status = withdraw(net, flag->values[0], question);
	return status;
}

void question_free(struct question *question)
{
	free(question->dead.links);
	free(question->owners.owners);
}

static int dead_from_json(struct net *net, json_t *links, json_t *nodes, struct link_set *dead)
{
	static const char links_usage[] = "\"fail\" must be a list of pairs of names";
	static const char nodes_usage[] = "\"fail_nodes\" must be a list of names";
	const char *u, *v;
	int status = 0;

	if (links && !json_is_array(links))
		return fail(STATUS_INPUT, links_usage);
	if (nodes && !json_is_array(nodes))
		return fail(STATUS_INPUT, nodes_usage);
	for (size_t i = 0; !status && i < json_array_size(links); i++)
		status = json_unpack(json_array_get(links, i), "[ss!]", &u, &v) ?
			 fail(STATUS_INPUT, links_usage) : net_find_links(net, u, v, dead);
	for (size_t i = 0; !status && i < json_array_size(nodes); i++) {
		v = json_string_value(json_array_get(nodes, i));
		status = v ? add_node(net, v, dead) : fail(STATUS_INPUT, nodes_usage);
	}
	return status;
}

static int flow_from_json(json_t *value, u32 *flow)
{
	json_int_t number = json_integer_value(value);

	if (value && (number < 1 || number > FTR_MAX_FLOW))
		return fail(STATUS_INPUT, "\"flow\" must be a whole number from 1 to %u",
			    FTR_MAX_FLOW);
	*flow = number;
	return 0;
}

static int aim_from_json(struct net *net, const struct graph *graph, json_t *object,
			 struct question *question)
{
	static const char usage[] = "\"withdrawn\" must be a list of names";
	json_t *withdrawn = json_object_get(object, "withdrawn");
	const char *text;
	int status;

	if (!json_object_get(object, "address"))
		status = json_need_string(object, "to", &text) ?:
			 net_find_node(net, text, &question->to);
	else if (json_object_get(object, "to"))
		status = fail(STATUS_INPUT, "give \"to\" or \"address\", not both");
	else
		status = json_need_string(object, "address", &text) ?:
			 aim_at_address(graph, text, question);
	if (!status && withdrawn && !json_is_array(withdrawn))
		return fail(STATUS_INPUT, usage);
	for (size_t i = 0; !status && i < json_array_size(withdrawn); i++) {
		text = json_string_value(json_array_get(withdrawn, i));
		status = text ? withdraw(net, text, question) : fail(STATUS_INPUT, usage);
	}
	return status;
}

int question_from_json(struct net *net, const struct graph *graph, json_t *object,
		       struct question *question)
{
	static const char *const keys[] = {
		"from", "to", "address", "flow", "protect", "fail", "fail_nodes", "withdrawn", NULL
	};
	json_t *protect = json_object_get(object, "protect");
	const char *from;

	*question = (struct question){ .protect = json_is_true(protect) };
	if (protect && !json_is_boolean(protect))
		return fail(STATUS_INPUT, "\"protect\" must be true or false");
	return json_only_keys(object, keys) ?: json_need_string(object, "from", &from) ?:
	       net_find_node(net, from, &question->from) ?:
	       aim_from_json(net, graph, object, question) ?:
	       flow_from_json(json_object_get(object, "flow"), &question->flow) ?:
	       dead_from_json(net, json_object_get(object, "fail"),
			      json_object_get(object, "fail_nodes"), &question->dead);
}
