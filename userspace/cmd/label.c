// SPDX-License-Identifier: GPL-2.0-only
#include "base/command.h"
#include "base/json.h"
#include "base/memory.h"
#include "labels/text.h"

struct batch {
	struct net *net;
	struct labeller *labeller;
	struct buffer label;
};

static const struct flag label_flags[] = {
	{ .name = "--scheme", .values = "NAME", .help = "make cycle, sketch or distance labels (required)" },
	{ .name = "--batch", .help = "answer each line of standard input (required)" },
	{}
};

static int answer_node(struct batch *batch, json_t *question)
{
	const char *name;
	u32 node;

	return json_need_string(question, "node", &name) ?:
	       net_find_node(batch->net, name, &node) ?:
	       label_node(batch->labeller, node, &batch->label);
}

static int answer_link(struct batch *batch, json_t *ends)
{
	struct link_set links = {};
	const char *u, *v;
	int status;

	if (json_unpack(ends, "[ss!]", &u, &v))
		return fail(STATUS_INPUT, "\"link\" must be a list of two names, as JSON strings");
	status = net_find_links(batch->net, u, v, &links) ?:
		 label_links(batch->labeller, &links, &batch->label);
	free(links.links);
	return status;
}

static int answer(void *context, json_t *question, json_t **reply)
{
	static const char *const keys[] = { "node", "link", NULL };
	json_t *ends = json_object_get(question, "link");
	struct batch *batch = context;
	int status = json_only_keys(question, keys);

	if (!status && json_object_size(question) != 1)
		return fail(STATUS_INPUT, "give either \"node\" or \"link\"");
	status = status ?: ends ? answer_link(batch, ends) : answer_node(batch, question);
	if (!status)
		*reply = json_pack("{so}", "label", label_to_json(&batch->label));
	return status;
}

static int run_label(const struct args *args)
{
	unsigned int scheme = 0;
	struct batch batch = {};
	int status;

	if (!args_has(args, "--scheme"))
		return fail(STATUS_INPUT, "label needs --scheme cycle, sketch or distance");
	if (!args_has(args, "--batch"))
		return fail(STATUS_INPUT, "label needs --batch, and reads its questions from standard input");
	status = args_choice(args, "--scheme", scheme_names, &scheme) ?:
		 net_open(args->words[0], &batch.net);
	if (status)
		return status;
	status = labeller_new(batch.net, scheme, &batch.labeller) ?: json_batch(answer, &batch);
	buffer_free(&batch.label);
	labeller_free(batch.labeller);
	net_close(batch.net);
	return status;
}

static const struct command label_command = {
	.name = "label",
	.group = GROUP_OFFLINE,
	.operands = "NET",
	.summary = "Print the labels of nodes and links",
	.details = "Reads lines of {\"node\": \"a\"} or {\"link\": [\"a\", \"b\"]}, and answers each with\n"
		   "{\"label\": BASE64}, for 'ftroute decode'. A link's label stands for all links\n"
		   "between its two nodes. To label only the second of them, write \"b#2\" for \"b\".",
	.example = "echo '{\"link\": [\"a\", \"b\"]}' | ftroute label core.net --scheme cycle --batch",
	.min_words = 1,
	.max_words = 1,
	.flags = { label_flags },
	.run = run_label,
};

REGISTER_COMMAND(label_command);
