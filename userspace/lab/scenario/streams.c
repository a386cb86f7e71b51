// SPDX-License-Identifier: GPL-2.0-only
/* The lines of a scenario that ask for traffic. */
#include "base/command.h"
#include "base/memory.h"
#include "lab/scenario/parser.h"
#include "lab/traffic/stream.h"

/* Adds the line's load, which takes @title over, and gives the number of flows for each pair. */
static int add_load(struct parser *parser, char *title, char **words, u64 *flows)
{
	struct scenario *scenario = parser->scenario;
	struct load_line *load = array_push(scenario->loads, scenario->load_count);
	u64 rate = 0, size = 0;
	int status = 0;

	*load = (struct load_line){ .line = parser->line, .title = title, .family = AF_INET6 };
	for (*flows = 1; !status && *words; words++) {
		if (!strcmp(*words, "ipv4") || !strcmp(*words, "ipv6"))
			load->family = (*words)[3] == '4' ? AF_INET : AF_INET6;
		else if (!strcmp(*words, "tcp") || !strcmp(*words, "udp"))
			load->tcp = **words == 't';
		else if (!strcmp(*words, "rate") && words[1])
			status = parse_number("rate", *++words, 1, STREAM_MAX_RATE, &rate);
		else if (!strcmp(*words, "size") && words[1])
			status = parse_number("size", *++words, STREAM_MIN_SIZE, STREAM_MAX_SIZE,
					      &size);
		else if (!strcmp(*words, "flows") && words[1])
			status = parse_number("flows", *++words, 1, SCENARIO_MAX_STREAMS, flows);
		else
			status = fail(STATUS_INPUT, "expected %s, not '%s'",
				      "'rate N', 'size N', 'flows N', 'tcp' or 'ipv4'", *words);
	}
	load->rate = rate ?: STREAM_DEFAULT_RATE;
	load->size = size ?: STREAM_DEFAULT_SIZE;
	if (!status && load->tcp && (rate || size))
		return fail(STATUS_INPUT, "TCP sends as fast as it can; rate and size are for UDP");
	return status;
}

static int add_flows(struct scenario *scenario, u32 from, u32 to, u64 count)
{
	if (scenario->flow_count + count > SCENARIO_MAX_STREAMS)
		return fail(STATUS_INPUT, "a scenario has at most %u streams",
			    SCENARIO_MAX_STREAMS);
	while (count--)
		*array_push(scenario->flows, scenario->flow_count) =
			(struct flow){ from, to, scenario->load_count - 1 };
	return 0;
}

int parse_stream(struct parser *parser, char **words)
{
	const struct layout *layout = parser->layout;
	u32 from, to;
	u64 flows;

	return layout_find_node(layout, words[0], &from) ?:
	       layout_find_node(layout, words[1], &to) ?:
	       add_load(parser, xasprintf("from %s to %s", layout_name(layout, from),
					  layout_name(layout, to)), words + 2, &flows) ?:
	       add_flows(parser->scenario, from, to, flows);
}

int parse_streams(struct parser *parser, char **words)
{
	u64 nodes = parser->layout->graph.node_count, pairs = nodes * (nodes - 1), wanted = pairs;
	u64 flows;
	int status;

	if (!strcmp(words[0], "all"))
		status = add_load(parser, xstrdup("all pairs"), words + 1, &flows);
	else if (!strcmp(words[0], "random") && words[1])
		status = parse_number("the number of pairs", words[1], 1, pairs, &wanted) ?:
			 add_load(parser, xasprintf("%llu random pairs", wanted), words + 2,
				  &flows);
	else
		return fail(STATUS_INPUT, "expected 'all' or 'random N', not '%s'", words[0]);
	/* Each pair is taken with the chance that makes every sample equally likely. */
	for (u64 i = 0; !status && wanted && i < pairs; i++) {
		u32 from = i / (nodes - 1), to = i % (nodes - 1);

		if (random_below(&parser->pairs, pairs - i) >= wanted)
			continue;
		wanted--;
		status = add_flows(parser->scenario, from, to + (to >= from), flows);
	}
	return status;
}
