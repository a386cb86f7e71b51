// SPDX-License-Identifier: GPL-2.0-only
/* Reading a scenario: its lines, its settings, and the text that repeats it. */
#include "base/clock.h"
#include "base/command.h"
#include "base/memory.h"
#include "lab/scenario/parser.h"
#include "lab/scenario/words.h"
#include "topology/text.h"

#define DEFAULT_TAIL	SECOND	/* from the last step to the end */
#define DEFAULT_SEED	1

const char *const measure_names[MEASURES] = { "lost", "duplicated", "reordered", "gap", "latency" };

static int parse_expect(struct parser *parser, char **words)
{
	u64 *most = parser->scenario->most;
	unsigned int i = 0;

	while (i < MEASURES && strcmp(words[0], measure_names[i]))
		i++;
	if (i == MEASURES)
		return fail(STATUS_INPUT, "expected %s, not '%s'",
			    "lost, duplicated, reordered, gap or latency", words[0]);
	if (i < MEASURE_GAP)
		return parse_number(words[0], words[1], 0, U32_MAX, &most[i]);
	if (words_time(words[1], SCENARIO_MAX_SECONDS, &most[i]))
		return STATUS_INPUT;
	if (most[i] && !strchr(words[1], 's'))
		warning("%s:%u: 'expect %s %s' means %s seconds; write %sms or %ss", parser->name,
			parser->line, words[0], words[1], words[1], words[1], words[1]);
	return 0;
}

static int parse_end(struct parser *parser, char **words)
{
	if (parser->scenario->end != U64_MAX)
		return fail(STATUS_INPUT, "a second 'end'");
	return words_time(words[0], SCENARIO_MAX_SECONDS, &parser->scenario->end);
}

static int parse_seed(struct parser *parser, char **words)
{
	if (parser->seeded)
		return fail(STATUS_INPUT, "a second 'seed'");
	parser->seeded = true;
	return parse_number("seed", words[0], 0, U64_MAX, &parser->scenario->seed);
}

static int parse_version(struct parser *parser, char **words)
{
	u64 version;

	if (parse_number("version", words[0], 1, SCENARIO_VERSION, &version))
		return fail(STATUS_INPUT, "this ftroute reads version %u of scenarios, not '%s'",
			    SCENARIO_VERSION, words[0]);
	return 0;
}

#define STREAM_OPTIONS "[rate N] [size BYTES] [flows N] [tcp] [ipv4]"

/* Lines may come in any order, so those that others depend on are read in a first pass. */
#define FIRST_PASS_STATEMENTS 4

static const struct statement statements[] = {
	{ "version N", 1, 1, parse_version },
	{ "end TIME", 1, 1, parse_end },
	{ "seed N", 1, 1, parse_seed },
	{ "group NAME U V [U V]...", 3, MAX_WORDS, parse_group },
	{ "stream FROM TO " STREAM_OPTIONS, 2, 10, parse_stream },
	{ "streams all|random N " STREAM_OPTIONS, 1, 10, parse_streams },
	{ "at TIME EVENT", 2, MAX_WORDS, parse_at },
	{ "random SUBJECT mttf TIME mttr TIME [FAILURE]", 1, MAX_WORDS, parse_random },
	{ "expect lost|duplicated|reordered|gap|latency MOST", 2, 2, parse_expect },
	{}
};

static int by_time(const void *left, const void *right)
{
	const struct step *a = left, *b = right;

	if (a->time != b->time)
		return a->time < b->time ? -1 : 1;
	return (a->order > b->order) - (a->order < b->order);
}

static void sort_steps(struct scenario *scenario, u32 first)
{
	if (first < scenario->step_count)
		qsort(scenario->steps + first, scenario->step_count - first, sizeof(struct step),
		      by_time);
}

/* Appends @line to the scenario's text, and frees it. */
static void write_line(struct scenario *scenario, char *line)
{
	put_bytes(&scenario->text, line, strlen(line));
	put_u8(&scenario->text, '\n');
	free(line);
}

static void write_steps(struct scenario *scenario, u32 first)
{
	sort_steps(scenario, first);
	for (u32 i = first; i < scenario->step_count; i++)
		write_line(scenario, xasprintf("at %.11gs %s",
					       (double)scenario->steps[i].time / SECOND,
					       scenario->steps[i].text));
}

static int parse_line(struct parser *parser, const char *text, size_t len, bool first_pass)
{
	static const struct statement blank;
	const struct statement *statement = &blank;
	char line[SCENARIO_MAX_LINE + 1], *words[MAX_WORDS + 1];
	struct scenario *scenario = parser->scenario;
	u32 steps = scenario->step_count;
	unsigned int count;
	int status;

	if (len > SCENARIO_MAX_LINE)
		return fail(STATUS_INPUT, "a line has at most %u bytes", SCENARIO_MAX_LINE);
	memcpy(line, text, len);
	line[len] = '\0';
	status = words_split(line, words, &count);
	if (!status && count)
		status = statement_find(statements, words, &statement);
	if (!status && count && first_pass == (statement < statements + FIRST_PASS_STATEMENTS))
		status = statement->parse(parser, words + 1);
	if (status || first_pass || statement->parse == parse_seed)
		return status;
	if (statement->parse == parse_random)
		write_steps(scenario, steps);
	else
		write_line(scenario, xstrndup(text, len));
	return 0;
}

static int parse_text(struct parser *parser, const char *text, bool first_pass)
{
	for (parser->line = 1; *text; parser->line++) {
		size_t len = strcspn(text, "\n");
		int status = parse_line(parser, text, len, first_pass);

		if (status) {
			error_prefix("%s:%u", parser->name, parser->line);
			return status;
		}
		text += len + !!text[len];
	}
	return 0;
}

static int finish(struct scenario *scenario, const char *name)
{
	struct step last = {};

	if (!scenario->flow_count)
		return fail(STATUS_INPUT, "%s has no line 'stream FROM TO'", name);
	sort_steps(scenario, 0);
	if (scenario->step_count)
		last = scenario->steps[scenario->step_count - 1];
	if (last.time > scenario->end)
		return fail(STATUS_INPUT, "%s:%u: this comes after the end", name, last.line);
	if (scenario->end == U64_MAX)
		scenario->end = last.time + DEFAULT_TAIL;
	write_line(scenario, xasprintf("seed %llu", scenario->seed));
	return 0;
}

int scenario_read(struct scenario *scenario, struct buffer *bytes, const char *name,
		  const struct layout *layout, const u64 *seed)
{
	struct parser parser = { .scenario = scenario, .layout = layout, .name = name };
	struct place place = { .file = name };
	int status;

	*scenario = (struct scenario){ .end = U64_MAX, .seed = DEFAULT_SEED };
	for (unsigned int i = 0; i < MEASURES; i++)
		scenario->most[i] = U64_MAX;
	status = place_blame(&place, text_decode(bytes, NULL, &place)) ?:
		 parse_text(&parser, (char *)bytes->data, true);
	if (seed)
		scenario->seed = *seed;
	parser.pairs.state = scenario->seed;
	parser.failures.state = random_next(&parser.pairs);
	status = status ?: parse_text(&parser, (char *)bytes->data, false) ?:
		 finish(scenario, name);
	for (u32 i = 0; i < parser.group_count; i++) {
		free(parser.groups[i].name);
		free(parser.groups[i].links.links);
	}
	free(parser.groups);
	return status;
}

void scenario_free(struct scenario *scenario)
{
	for (u32 i = 0; i < scenario->step_count; i++) {
		free(scenario->steps[i].event.links.links);
		free(scenario->steps[i].text);
	}
	for (u32 i = 0; i < scenario->load_count; i++)
		free(scenario->loads[i].title);
	free(scenario->steps);
	free(scenario->flows);
	free(scenario->loads);
	buffer_free(&scenario->text);
}
