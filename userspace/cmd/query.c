// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/command.h"
#include "base/json.h"
#include "base/memory.h"
#include "labels/text.h"
#include "sim/question.h"

struct query {
	struct net *net;
	struct labeller *labeller;
	struct question question;
	struct ftr_bytes *labels;	/* Each label's data is freed with the array. */
	size_t label_count;
	struct label_result result;
};

static const struct flag query_flags[] = {
	{ .name = "--scheme", .values = "NAME", .help = "use cycle, sketch or distance labels (default: distance)" },
	{}
};

static void append_label(struct query *query, const struct buffer *label)
{
	*array_push(query->labels, query->label_count) =
		(struct ftr_bytes){ label->data, label->len };
}

static int add_node(struct query *query, u32 node)
{
	struct buffer label = {};
	int status = label_node(query->labeller, node, &label);

	append_label(query, &label);
	return status;
}

/*
 * Adds one label for all the dead links parallel to dead link @first, unless an earlier call has
 * added it. Parallel links have equal keys in @pairs.
 */
static int add_parallel(struct query *query, const u64 *pairs, u32 first)
{
	const struct link_set *dead = &query->question.dead;
	struct link_set links = {};
	struct buffer label = {};
	int status = 0;

	for (u32 i = 0; i < dead->count; i++)
		if (pairs[i] == pairs[first])
			link_set_add(&links, dead->links[i]);
	if (links.links && links.links[0] == dead->links[first]) {
		status = label_links(query->labeller, &links, &label);
		append_label(query, &label);
	}
	free(links.links);
	return status;
}

static int gather_labels(struct query *query)
{
	const struct question *question = &query->question;
	u64 *pairs = xcalloc(question->dead.count, sizeof(*pairs));
	int status = add_node(query, question->from) ?: add_node(query, question->to);

	for (u32 i = 0; i < question->dead.count && !status; i++) {
		u32 ends[2];

		status = net_link_ends(query->net, question->dead.links[i], ends);
		pairs[i] = (u64)min_t(u32, ends[0], ends[1]) << 32 | max_t(u32, ends[0], ends[1]);
	}
	for (u32 i = 0; i < question->dead.count && !status; i++)
		status = add_parallel(query, pairs, i);
	free(pairs);
	return status;
}

/* Appends one step to @path. A step that starts and ends at the same node is left out. */
static int add_step(struct net *net, json_t *path, const char *by, u32 from, u32 to)
{
	const char *names[2];
	int status = net_name(net, from, &names[0]) ?: net_name(net, to, &names[1]);

	if (!status && from != to)
		json_array_append_new(path, json_pack("{ssssss}", "from", names[0], "to", names[1],
						      "by", by));
	return status;
}

static int add_path(const struct query *query, json_t *reply)
{
	json_t *path = json_array();
	u32 at = query->question.from;
	int status = 0;

	json_object_set_new(reply, "succinct_path", path);
	for (u32 i = 0; i < query->result.crossing_count && !status; i++) {
		u32 ends[2];

		status = crossing_ends(query->labeller, &query->result.crossings[i], ends) ?:
			 add_step(query->net, path, "tree", at, ends[0]) ?:
			 add_step(query->net, path, "link", ends[0], ends[1]);
		at = ends[1];
	}
	return status ?: add_step(query->net, path, "tree", at, query->question.to);
}

static size_t label_bytes(const struct query *query)
{
	size_t sum = 0;

	for (size_t i = 0; i < query->label_count; i++)
		sum += query->labels[i].len;
	return sum;
}

static void print_reply(const struct query *query, const struct args *args, json_t *reply)
{
	const struct label_result *result = &query->result;
	const char *from, *to, *by;
	json_t *step;
	size_t i;

	if (result->answer == FTR_UNDECIDED)
		printf("Undecided: a sketch could not be decoded, so %s and %s may or may not be connected",
		       args->words[1], args->words[2]);
	else
		printf("%s and %s are %sconnected", args->words[1], args->words[2],
		       result->answer == FTR_CONNECTED ? "" : "not ");
	if (json_object_get(reply, "distance"))
		printf(", at a distance of at most %.15g", result->distance);
	puts(".");
	json_array_foreach(json_object_get(reply, "succinct_path"), i, step)
		if (!json_unpack(step, "{ssssss}", "from", &from, "to", &to, "by", &by))
			printf("  %s from %s to %s\n",
			       strcmp(by, "tree") ? "over the link" : "along the tree", from, to);
	printf("Decoded from %zu %s labels, %zu bytes in all.\n", query->label_count,
	       scheme_names[result->scheme], label_bytes(query));
}

static int report(const struct query *query, const struct args *args)
{
	const struct label_result *result = &query->result;
	json_t *reply = result_to_json(result);
	int status = 0;

	json_object_set_new(reply, "scheme", json_string(scheme_names[result->scheme]));
	json_object_set_new(reply, "label_bytes", json_integer(label_bytes(query)));
	if (result->answer == FTR_CONNECTED && result->scheme != SCHEME_CYCLE)
		status = add_path(query, reply);
	if (!status && args_has(args, "--json"))
		json_print_line(json_incref(reply));
	else if (!status)
		print_reply(query, args, reply);
	json_decref(reply);
	return status ?: result->answer == FTR_CONNECTED ? STATUS_OK : STATUS_NO;
}

static int run_query(const struct args *args)
{
	unsigned int scheme = SCHEME_DISTANCE;
	struct query query = {};
	int status = args_choice(args, "--scheme", scheme_names, &scheme) ?:
		     net_open(args->words[0], &query.net);

	if (status)
		return status;
	status = question_from_args(query.net, args, &query.question) ?:
		 labeller_new(query.net, scheme, &query.labeller) ?:
		 gather_labels(&query) ?:
		 labels_decode(query.labels, query.label_count, &query.result) ?:
		 report(&query, args);
	while (query.label_count--)
		free((void *)query.labels[query.label_count].data);
	free(query.labels);
	free(query.question.dead.links);
	free(query.result.crossings);
	labeller_free(query.labeller);
	net_close(query.net);
	return status;
}

static const struct command query_command = {
	.name = "query",
	.group = GROUP_OFFLINE,
	.operands = "NET S T",
	.summary = "Check whether two nodes are still connected, and estimate their distance",
	.details = "Makes the labels of S, T and the dead links, and decodes them with no other\n"
		   "knowledge of the network. The exit status is 0 if the nodes are connected, and 1\n"
		   "if they are not or the answer is undecided.",
	.example = "ftroute query core.net a d --fail b d\n"
		   "ftroute query core.net a d --fail b d --fail c d --scheme cycle --json",
	.min_words = 3,
	.max_words = 3,
	.flags = { fail_flags, query_flags, json_flags },
	.run = run_query,
};

REGISTER_COMMAND(query_command);
