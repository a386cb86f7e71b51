// SPDX-License-Identifier: GPL-2.0-only
#include "base/command.h"
#include "base/json.h"
#include "labels/text.h"

static const struct flag decode_flags[] = {
	{ .name = "--batch", .help = "answer each line of standard input (required)" },
	{}
};

static int run_decode(const struct args *args)
{
	if (!args_has(args, "--batch"))
		return fail(STATUS_INPUT, "decode needs --batch, and reads its questions from standard input");
	return json_batch(decode_json, NULL);
}

static const struct command decode_command = {
	.name = "decode",
	.group = GROUP_OFFLINE,
	.summary = "Tell from labels alone whether two nodes are still connected",
	.details = "Reads lines of {\"from\": LABEL, \"to\": LABEL, \"fail\": [LABEL, ...]}, with labels\n"
		   "from 'ftroute label', and answers each with \"connected\": true, false, or null\n"
		   "for undecided. With distance labels, the answer also has a \"distance\".",
	.example = "ftroute decode --batch <questions.jsonl",
	.flags = { decode_flags },
	.run = run_decode,
};

REGISTER_COMMAND(decode_command);
