// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "base/command.h"
#include "base/json.h"
#include "base/memory.h"
#include "labels/text.h"
#include "sim/question.h"

struct inquiry {
	struct net *net;
	struct labeller *labeller;
	struct question question;
	struct ftr_bytes *labels;	/* they own their data */
	size_t label_count;
	struct finding finding;
};

static const struct flag query_flags[] = {
	{ .name = "--scheme", .values = "NAME", .help = "cycle, sketch or distance (the default)" },
	{}
};

static void keep(struct inquiry *inquiry, const struct buffer *label)
{
	*array_push(inquiry->labels, inquiry->label_count) =
		(struct ftr_bytes){ label->data, label->len };
}

static int add_node(struct inquiry *inquiry, u32 node)
{
	struct buffer label = {};
	int status = label_node(inquiry->labeller, node, &label);

	keep(inquiry, &label);
	return status;
}

/* One label for all the dead links between two nodes. @pairs has a key for each link's ends. */
static int add_parallel(struct inquiry *inquiry, const u64 *pairs, u32 first)
{
	const struct link_set *dead = &inquiry->question.dead;
	struct link_set links = {};
	struct buffer label = {};
	int status = 0;

	for (u32 i = 0; i < dead->count; i++)
		if (pairs[i] == pairs[first])
			link_set_add(&links, dead->links[i]);
	if (links.links && links.links[0] == dead->links[first]) {
		status = label_links(inquiry->labeller, &links, &label);
		keep(inquiry, &label);
	}
	free(links.links);
	return status;
}

static int gather_labels(struct inquiry *inquiry)
{
	const struct question *question = &inquiry->question;
	u64 *pairs = xcalloc(question->dead.count, sizeof(*pairs));
	int status = add_node(inquiry, question->from) ?: add_node(inquiry, question->to);

	for (u32 i = 0; i < question->dead.count && !status; i++) {
		u32 ends[2];

		status = net_link_ends(inquiry->net, question->dead.links[i], ends);
		pairs[i] = (u64)min_t(u32, ends[0], ends[1]) << 32 | max_t(u32, ends[0], ends[1]);
	}
	for (u32 i = 0; i < question->dead.count && !status; i++)
		status = add_parallel(inquiry, pairs, i);
	free(pairs);
	return status;
}

/* A stretch of the tree that has no link in it is left out. */
static int add_step(struct net *net, json_t *path, const char *by, u32 from, u32 to)
{
	const char *names[2];
	int status = net_name(net, from, &names[0]) ?: net_name(net, to, &names[1]);

	if (!status && from != to)
		json_array_append_new(path, json_pack("{ssssss}", "from", names[0], "to", names[1],
						      "by", by));
	return status;
}

static int add_path(const struct inquiry *inquiry, json_t *reply)
{
	json_t *path = json_array();
	u32 at = inquiry->question.from;
	int status = 0;

	json_object_set_new(reply, "succinct_path", path);
	for (u32 i = 0; i < inquiry->finding.jump_count && !status; i++) {
		u32 ends[2];

		status = jump_ends(inquiry->labeller, &inquiry->finding.jumps[i], ends) ?:
			 add_step(inquiry->net, path, "tree", at, ends[0]) ?:
			 add_step(inquiry->net, path, "link", ends[0], ends[1]);
		at = ends[1];
	}
	return status ?: add_step(inquiry->net, path, "tree", at, inquiry->question.to);
}

static size_t label_bytes(const struct inquiry *inquiry)
{
	size_t sum = 0;

	for (size_t i = 0; i < inquiry->label_count; i++)
		sum += inquiry->labels[i].len;
	return sum;
}

static void print_reply(const struct inquiry *inquiry, const struct args *args, json_t *reply)
{
	const struct finding *finding = &inquiry->finding;
	const char *from, *to, *by;
	json_t *step;
	size_t i;

	if (finding->answer == FTR_UNDECIDED)
		printf("Undecided: a sketch gave out, so %s and %s may or may not be connected",
		       args->words[1], args->words[2]);
	else
		printf("%s and %s are %sconnected", args->words[1], args->words[2],
		       finding->answer == FTR_CONNECTED ? "" : "not ");
	if (json_object_get(reply, "distance"))
		printf(", at a distance of at most %.15g", finding->distance);
	puts(".");
	json_array_foreach(json_object_get(reply, "succinct_path"), i, step)
		if (!json_unpack(step, "{ssssss}", "from", &from, "to", &to, "by", &by))
			printf("  %s from %s to %s\n",
			       strcmp(by, "tree") ? "over the link" : "along the tree", from, to);
	printf("Decoded from %zu %s labels, %zu bytes in all.\n", inquiry->label_count,
	       scheme_names[finding->scheme], label_bytes(inquiry));
}

static int report(const struct inquiry *inquiry, const struct args *args)
{
	const struct finding *finding = &inquiry->finding;
	json_t *reply = finding_to_json(finding);
	int status = 0;

	json_object_set_new(reply, "scheme", json_string(scheme_names[finding->scheme]));
	json_object_set_new(reply, "label_bytes", json_integer(label_bytes(inquiry)));
	if (finding->answer == FTR_CONNECTED && finding->scheme != SCHEME_CYCLE)
		status = add_path(inquiry, reply);
	if (!status && args_has(args, "--json"))
		json_print_line(json_incref(reply));
	else if (!status)
		print_reply(inquiry, args, reply);
	json_decref(reply);
	return status ?: finding->answer == FTR_CONNECTED ? STATUS_OK : STATUS_NO;
}

static int run_query(const struct args *args)
{
	unsigned int scheme = SCHEME_DISTANCE;
	struct inquiry inquiry = {};
	int status = args_choice(args, "--scheme", scheme_names, &scheme) ?:
		     net_open(args->words[0], &inquiry.net);

	if (status)
		return status;
	status = question_from_args(inquiry.net, args, &inquiry.question) ?:
		 labeller_new(inquiry.net, scheme, &inquiry.labeller) ?:
		 gather_labels(&inquiry) ?:
		 labels_decode(inquiry.labels, inquiry.label_count, &inquiry.finding) ?:
		 report(&inquiry, args);
	while (inquiry.label_count--)
		free((void *)inquiry.labels[inquiry.label_count].data);
	free(inquiry.labels);
	free(inquiry.question.dead.links);
	free(inquiry.finding.jumps);
	labeller_free(inquiry.labeller);
	net_close(inquiry.net);
	return status;
}

static const struct command query_command = {
	.name = "query",
	.group = GROUP_OFFLINE,
	.operands = "NET S T",
	.summary = "Ask the labels whether two nodes are still connected, and how far apart",
	.details = "Makes the labels of S, T and the dead links, and decodes them with no other\n"
		   "knowledge of the network. Exits with 1 unless the nodes are found connected.",
	.example = "ftroute query core.net a d --fail b d\n"
		   "ftroute query core.net a d --fail b d --fail c d --scheme cycle --json",
	.min_words = 3,
	.max_words = 3,
	.flags = { fail_flags, query_flags, json_flags },
	.run = run_query,
};

REGISTER_COMMAND(query_command);
