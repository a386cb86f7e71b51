// SPDX-License-Identifier: GPL-2.0-only
/* Reading a scenario. */
#include "base/clock.h"
#include "base/command.h"
#include "base/memory.h"
#include "lab/scenario/scenario.h"
#include "lab/scenario/words.h"

#define DEFAULT_TAIL	SECOND	/* from the last step to the end */
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

const char *const measure_names[MEASURES] = { "lost", "duplicated", "reordered", "gap" };

struct parser {
	struct scenario *scenario;
	const struct layout *layout;
	u32 line;
	u64 time;		/* of this line's event */
};

struct statement {
	const char *usage;	/* its first word is the keyword */
	unsigned int least;	/* words after that */
	unsigned int most;
	int (*parse)(struct parser *parser, char **words);
};

/* Takes over the links of @event, whatever happens. */
static int add_step(struct parser *parser, int status, struct event *event)
{
	struct scenario *scenario = parser->scenario;
	u32 order = scenario->step_count;

	if (!status && (order == SCENARIO_MAX_STEPS ||
			parser->time > SCENARIO_MAX_SECONDS * SECOND))
		status = fail(STATUS_INPUT, "a scenario has at most %u events and %u seconds",
			      SCENARIO_MAX_STEPS, SCENARIO_MAX_SECONDS);
	if (status) {
		free(event->links.links);
		return status;
	}
	*array_push(scenario->steps, scenario->step_count) = (struct step){
		.time = parser->time, .line = parser->line, .order = order, .event = *event,
	};
	return 0;
}

static int need_word(const char *word, const char *only)
{
	if (word && strcmp(word, only))
		return fail(STATUS_INPUT, "expected '%s', not '%s'", only, word);
	return 0;
}

static int parse_link(struct parser *parser, char **words)
{
	struct event event = {};
	char **last = words + 2;
	bool one_way;

	while (last[1])
		last++;
	one_way = last > words + 2 && !strcmp(*last, "one-way");
	if (one_way)
		*last = NULL;
	return add_step(parser, event_link_action(words + 2, one_way, &event) ?:
			layout_find_links(parser->layout, words[0], words[1], &event.links), &event);
}

static int parse_node(struct parser *parser, char **words)
{
	struct event event = {};

	return add_step(parser, event_of_node(parser->layout, words, &event), &event);
}

static int parse_avoid(struct parser *parser, char **words)
{
	struct event event = {};

	return add_step(parser, need_word(words[2], "clear") ?:
			event_of_avoid(parser->layout, words, words[2], &event), &event);
}

static int parse_flap(struct parser *parser, char **words)
{
	char *actions[2][2] = { { "down", "up" }, { "mute", "unmute" } };
	u64 times, period;
	int status = parse_number("TIMES", words[2], 1, SCENARIO_MAX_STEPS / 2, &times) ?:
		     words_time(words[3], SCENARIO_MAX_SECONDS, &period) ?:
		     need_word(words[4], "mute");

	for (u64 i = 0; !status && i < 2 * times; i++, parser->time += period / 2)
		status = parse_link(parser, (char *[]){ words[0], words[1],
							actions[!!words[4]][i % 2], NULL });
	return status;
}

static int parse_statement(struct parser *parser, const struct statement *statements, char **words,
			   const char *keywords)
{
	size_t len = strlen(words[0]);
	unsigned int count = 0;

	while (words[count + 1])
		count++;
	for (const struct statement *s = statements; s->usage; s++) {
		if (strcspn(s->usage, " ") != len || strncmp(s->usage, words[0], len))
			continue;
		if (count < s->least || count > s->most)
			return fail(STATUS_INPUT, "expected: %s", s->usage);
		return s->parse(parser, words + 1);
	}
	return fail(STATUS_INPUT, "expected %s, not '%s'", keywords, words[0]);
}

static int parse_at(struct parser *parser, char **words)
{
	static const struct statement events[] = {
		{ "link U V " LINK_ACTIONS " [one-way]", 3, 5, parse_link },
		{ "node V " NODE_ACTIONS, 2, 2, parse_node },
		{ "avoid U V [clear]", 2, 3, parse_avoid },
		{ "flap U V TIMES PERIOD [mute]", 4, 5, parse_flap },
		{}
	};

	return words_time(words[0], SCENARIO_MAX_SECONDS, &parser->time) ?:
	       parse_statement(parser, events, words + 1, "link, node, avoid or flap");
}

static int parse_stream(struct parser *parser, char **words)
{
	struct scenario *scenario = parser->scenario;
	u64 rate = STREAM_DEFAULT_RATE, size = STREAM_DEFAULT_SIZE;
	struct flow flow = { .family = AF_INET6 };
	int status = layout_find_node(parser->layout, words[0], &flow.from) ?:
		     layout_find_node(parser->layout, words[1], &flow.to);

	for (words += 2; !status && *words; words++) {
		if (!strcmp(*words, "ipv4") || !strcmp(*words, "ipv6"))
			flow.family = (*words)[3] == '4' ? AF_INET : AF_INET6;
		else if (!strcmp(*words, "rate") && words[1])
			status = parse_number("rate", *++words, 1, STREAM_MAX_RATE, &rate);
		else if (!strcmp(*words, "size") && words[1])
			status = parse_number("size", *++words, STREAM_MIN_SIZE, STREAM_MAX_SIZE,
					      &size);
		else
			status = fail(STATUS_INPUT,
				      "expected 'rate N', 'size N' or 'ipv4', not '%s'",
				      *words);
	}
	if (status)
		return status;
	if (scenario->flow_count == SCENARIO_MAX_STREAMS)
		return fail(STATUS_INPUT, "a scenario has at most %u streams",
			    SCENARIO_MAX_STREAMS);
	flow.rate = rate;
	flow.size = size;
	*array_push(scenario->flows, scenario->flow_count) = flow;
	return 0;
}

static int parse_expect(struct parser *parser, char **words)
{
	u64 *most = parser->scenario->most;

	if (!strcmp(words[0], measure_names[MEASURE_GAP]))
		return words_time(words[1], SCENARIO_MAX_SECONDS, &most[MEASURE_GAP]);
	for (unsigned int i = 0; i < MEASURE_GAP; i++)
		if (!strcmp(words[0], measure_names[i]))
			return parse_number(words[0], words[1], 0, U32_MAX, &most[i]);
	return fail(STATUS_INPUT, "expected lost, duplicated, reordered or gap, not '%s'",
		    words[0]);
}

static int parse_end(struct parser *parser, char **words)
{
	if (parser->scenario->end != U64_MAX)
		return fail(STATUS_INPUT, "a second 'end'");
	return words_time(words[0], SCENARIO_MAX_SECONDS, &parser->scenario->end);
}

static int parse_version(struct parser *parser, char **words)
{
	u64 version;

	if (parse_number("version", words[0], 1, SCENARIO_VERSION, &version))
		return fail(STATUS_INPUT, "this ftroute reads version %u of scenarios, not '%s'",
			    SCENARIO_VERSION, words[0]);
	return 0;
}

static int parse_line(struct parser *parser, char *line)
{
	static const struct statement statements[] = {
		{ "stream FROM TO [rate N] [size BYTES] [ipv4]", 2, 7, parse_stream },
		{ "at TIME EVENT", 2, MAX_WORDS, parse_at },
		{ "expect lost|duplicated|reordered|gap MOST", 2, 2, parse_expect },
		{ "end TIME", 1, 1, parse_end },
		{ "version N", 1, 1, parse_version },
		{}
	};
	char *words[MAX_WORDS + 1];
	unsigned int count;
	int status;

	if (parser->line == 1 && !strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
		line += strlen(BYTE_ORDER_MARK);
	status = words_split(line, words, &count);
	if (status || !count)
		return status;
	return parse_statement(parser, statements, words, "stream, at, expect, end or version");
}

/* Sets *@last at the end of the file. */
static int read_line(FILE *file, char *line, bool *last)
{
	size_t len = 0;
	int c;

	while ((c = getc(file)) != EOF && c != '\n') {
		if (!c || len == SCENARIO_MAX_LINE)
			return fail(STATUS_INPUT, "not a line of text of at most %u bytes",
				    SCENARIO_MAX_LINE);
		line[len++] = (char)c;
	}
	line[len] = '\0';
	*last = c == EOF;
	return ferror(file) ? fail(status_of_errno(errno), "%s", strerror(errno)) : 0;
}

static int by_time(const void *left, const void *right)
{
	const struct step *a = left, *b = right;

	if (a->time != b->time)
		return a->time < b->time ? -1 : 1;
	return (a->order > b->order) - (a->order < b->order);
}

static int finish(struct scenario *scenario, const char *name)
{
	struct step last = {};

	if (!scenario->flow_count)
		return fail(STATUS_INPUT, "%s has no line 'stream FROM TO'", name);
	if (scenario->step_count) {
		qsort(scenario->steps, scenario->step_count, sizeof(last), by_time);
		last = scenario->steps[scenario->step_count - 1];
	}
	if (last.time > scenario->end)
		return fail(STATUS_INPUT, "%s:%u: this comes after the end", name, last.line);
	if (scenario->end == U64_MAX)
		scenario->end = last.time + DEFAULT_TAIL;
	return 0;
}

int scenario_read(struct scenario *scenario, FILE *file, const char *name,
		  const struct layout *layout)
{
	struct parser parser = { .scenario = scenario, .layout = layout };
	char line[SCENARIO_MAX_LINE + 1];

	*scenario = (struct scenario){ .end = U64_MAX };
	for (unsigned int i = 0; i < MEASURES; i++)
		scenario->most[i] = U64_MAX;
	for (bool last = false; !last;) {
		int status;

		parser.line++;
		status = read_line(file, line, &last) ?: parse_line(&parser, line);
		if (status) {
			error_prefix("%s:%u", name, parser.line);
			return status;
		}
	}
	return finish(scenario, name);
}

void scenario_free(struct scenario *scenario)
{
	for (u32 i = 0; i < scenario->step_count; i++)
		free(scenario->steps[i].event.links.links);
	free(scenario->steps);
	free(scenario->flows);
}
