// SPDX-License-Identifier: GPL-2.0-only
/* The lines of a scenario that make events: `at`, `group` and `random`. */
#include <math.h>

#include "base/clock.h"
#include "base/command.h"
#include "base/memory.h"
#include "lab/scenario/parser.h"
#include "lab/scenario/words.h"

#define GROUP_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-."

int statement_find(const struct statement *statements, char **words,
		   const struct statement **found)
{
	size_t len = strlen(words[0]);
	struct buffer keywords = {};
	unsigned int count = 0;

	while (words[count + 1])
		count++;
	for (const struct statement *s = statements; s->usage; s++) {
		if (strcspn(s->usage, " ") != len || strncmp(s->usage, words[0], len))
			continue;
		*found = s;
		if (count < s->least || count > s->most)
			return fail(STATUS_INPUT, "expected: %s", s->usage);
		return 0;
	}
	for (const struct statement *s = statements; s->usage; s++) {
		const char *after = !s[1].usage ? "" : s[2].usage ? ", " : " or ";

		put_bytes(&keywords, s->usage, strcspn(s->usage, " "));
		put_bytes(&keywords, after, strlen(after));
	}
	error_set("expected %.*s, not '%s'", (int)keywords.len, (char *)keywords.data, words[0]);
	buffer_free(&keywords);
	return STATUS_INPUT;
}

/* Takes over the links of @event, whatever @status is. The keyword is at @words[-1]. */
static int add_step(struct parser *parser, int status, struct event *event, char **words)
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
		.time = parser->time, .line = parser->line, .order = order,
		.text = words_join(words - 1), .event = *event,
	};
	return 0;
}

static int need_word(const char *word, const char *only)
{
	if (word && strcmp(word, only))
		return fail(STATUS_INPUT, "expected '%s', not '%s'", only, word);
	return 0;
}

/* Reads an action on links, which "one-way" may follow. */
static int take_action(char **words, struct event *event)
{
	char *action[4] = {};
	unsigned int count = 0;
	bool one_way;

	for (; words[count]; count++)
		action[count] = words[count];
	one_way = count > 1 && !strcmp(words[count - 1], "one-way");
	action[count - one_way] = NULL;
	return event_link_action(action, one_way, event);
}

static int parse_link(struct parser *parser, char **words)
{
	struct event event = {};

	return add_step(parser, take_action(words + 2, &event) ?:
			layout_find_links(parser->layout, words[0], words[1], &event.links),
			&event, words);
}

static struct group *find_group(const struct parser *parser, const char *name)
{
	for (u32 i = 0; i < parser->group_count; i++)
		if (!strcmp(parser->groups[i].name, name))
			return &parser->groups[i];
	return NULL;
}

int parse_group(struct parser *parser, char **words)
{
	struct group *group = find_group(parser, words[0]);
	int status = 0;

	if (!*words[0] || words[0][strspn(words[0], GROUP_CHARACTERS)])
		return fail(STATUS_INPUT, "a group's name has letters, digits and _-., not '%s'",
			    words[0]);
	if (!group) {
		group = array_push(parser->groups, parser->group_count);
		group->name = xstrdup(words[0]);
	}
	for (words++; !status && *words; words += 2) {
		struct named_links found;

		if (!words[1])
			return fail(STATUS_INPUT, "the link at '%s' lacks its other end", *words);
		status = layout_find_links(parser->layout, words[0], words[1], &found);
		for (u32 i = 0; i < found.count; i++)
			*array_push(group->links.links, group->links.count) = found.links[i];
		free(found.links);
	}
	return status;
}

static int parse_group_event(struct parser *parser, char **words)
{
	const struct group *group = find_group(parser, words[0]);
	struct event event = {};

	if (!group)
		return fail(STATUS_INPUT, "no line 'group %s U V ...' defines it", words[0]);
	event.links.count = group->links.count;
	event.links.links = xmemdup(group->links.links,
				    group->links.count * sizeof(*group->links.links));
	return add_step(parser, take_action(words + 1, &event), &event, words);
}

static int parse_node(struct parser *parser, char **words)
{
	struct event event = {};

	return add_step(parser, event_of_node(parser->layout, words, &event), &event, words);
}

static int parse_avoid(struct parser *parser, char **words)
{
	struct event event = {};

	return add_step(parser, need_word(words[2], "clear") ?:
			event_of_avoid(parser->layout, words, words[2], &event), &event, words);
}

/* A way to fail, and the action that undoes it. */
struct outage {
	const char *name;
	char *actions[2];
};

static const struct outage outages[] = {
	{ "down", { "down", "up" } },
	{ "cut", { "cut", "up" } },
	{ "mute", { "mute", "unmute" } },
	{ "reboot", { "cut", "reboot" } },
};

static int find_outage(const char *word, bool of_node, const struct outage **outage)
{
	for (*outage = outages; *outage < outages + ARRAY_SIZE(outages) - !of_node; ++*outage)
		if (!strcmp(word, (*outage)->name))
			return 0;
	return fail(STATUS_INPUT, "expected %s, not '%s'",
		    of_node ? "down, cut, mute or reboot" : "down, cut or mute", word);
}

static int parse_flap(struct parser *parser, char **words)
{
	const struct outage *outage;
	u64 times, period;
	int status = parse_number("TIMES", words[2], 1, SCENARIO_MAX_STEPS / 2, &times) ?:
		     words_time(words[3], SCENARIO_MAX_SECONDS, &period) ?:
		     find_outage(words[4] ?: "down", false, &outage);

	for (u64 i = 0; !status && i < 2 * times; i++, parser->time += period / 2) {
		char *event[5] = { "link", words[0], words[1], outage->actions[i % 2] };

		status = parse_link(parser, event + 1);
	}
	return status;
}

static int parse_event(struct parser *parser, char **words)
{
	static const struct statement events[] = {
		{ "link U V " LINK_ACTIONS " [one-way]", 3, 5, parse_link },
		{ "group NAME " LINK_ACTIONS " [one-way]", 2, 4, parse_group_event },
		{ "node V " NODE_ACTIONS, 2, 2, parse_node },
		{ "avoid U V [clear]", 2, 3, parse_avoid },
		{ "flap U V TIMES PERIOD [cut|mute]", 4, 5, parse_flap },
		{}
	};
	const struct statement *event;

	return statement_find(events, words, &event) ?: event->parse(parser, words + 1);
}

int parse_at(struct parser *parser, char **words)
{
	return words_time(words[0], SCENARIO_MAX_SECONDS, &parser->time) ?:
	       parse_event(parser, words + 1);
}

struct schedule {
	u64 means[2];		/* the time to failure, and the time to repair */
	const struct outage *outage;
};

/* An exponentially distributed time, in whole milliseconds and at least one. */
static u64 draw_time(struct random *random, u64 mean)
{
	double uniform = (double)((random_next(random) >> 11) + 1) * 0x1p-53;

	return max_t(u64, 1, llround(-log(uniform) * (double)mean / MILLISECOND)) * MILLISECOND;
}

/* Fails and restores one subject in turn. @event has its words, and room for an action. */
static int draw_events(struct parser *parser, const struct schedule *schedule, char **event)
{
	struct scenario *scenario = parser->scenario;
	char **action = event;
	int status = 0;

	while (*action)
		action++;
	parser->time = 0;
	for (bool failed = false; !status; failed = !failed) {
		parser->time += draw_time(&parser->failures, schedule->means[failed]);
		if (parser->time >= scenario->end && !failed)
			break;
		/* The last failure is always undone, so that the next run finds the lab whole. */
		parser->time = min_t(u64, parser->time, scenario->end);
		*action = schedule->outage->actions[failed];
		status = parse_event(parser, event);
	}
	return status;
}

static int draw_for_link(struct parser *parser, const struct schedule *schedule, u32 link)
{
	const struct layout *layout = parser->layout;
	const struct graph *graph = &layout->graph;
	const u32 *ends = graph->links[link].end;
	u32 parallel = 0;
	char *event[5] = { "link", NULL, graph->nodes[ends[1]].name };
	int status;

	for (u32 arc = graph->first[ends[0]]; arc < graph->first[ends[0] + 1]; arc++)
		parallel += graph->arcs[arc].to == ends[1];
	event[1] = parallel == 1 ? xstrdup(layout_name(layout, ends[0])) :
		   xasprintf("%s:%s", layout_name(layout, ends[0]), layout_end(layout, link, 0));
	status = draw_events(parser, schedule, event);
	free(event[1]);
	return status;
}

static int take_schedule(char **words, bool of_node, struct schedule *schedule)
{
	int status = need_word(words[0], "mttf") ?:
		     words_time(words[1], SCENARIO_MAX_SECONDS, &schedule->means[0]) ?:
		     need_word(words[2], "mttr") ?:
		     words_time(words[3], SCENARIO_MAX_SECONDS, &schedule->means[1]) ?:
		     find_outage(words[4] ?: "cut", of_node, &schedule->outage);

	if (!status && min_t(u64, schedule->means[0], schedule->means[1]) < MILLISECOND)
		return fail(STATUS_INPUT, "mttf and mttr must be at least 1ms");
	return status;
}

#define SCHEDULE	" mttf TIME mttr TIME [down|cut|mute"
#define SCHEDULE_WORDS	4

/* The subject is checked even if it happens never to fail. */
static int check_subject(struct parser *parser, char **words)
{
	struct named_links links = {};
	u32 node;
	int status = 0;

	if (!strcmp(words[0], "node"))
		status = layout_find_node(parser->layout, words[1], &node);
	else if (!strcmp(words[0], "link"))
		status = layout_find_links(parser->layout, words[1], words[2], &links);
	else if (!strcmp(words[0], "group") && !find_group(parser, words[1]))
		status = parse_group_event(parser, words + 1);
	free(links.links);
	return status;
}

int parse_random(struct parser *parser, char **words)
{
	static const struct statement subjects[] = {
		{ "links" SCHEDULE "]", SCHEDULE_WORDS, SCHEDULE_WORDS + 1, NULL },
		{ "nodes" SCHEDULE "|reboot]", SCHEDULE_WORDS, SCHEDULE_WORDS + 1, NULL },
		{ "link U V" SCHEDULE "]", SCHEDULE_WORDS + 2, SCHEDULE_WORDS + 3, NULL },
		{ "node V" SCHEDULE "|reboot]", SCHEDULE_WORDS + 1, SCHEDULE_WORDS + 2, NULL },
		{ "group NAME" SCHEDULE "]", SCHEDULE_WORDS + 1, SCHEDULE_WORDS + 2, NULL },
		{}
	};
	const struct graph *graph = &parser->layout->graph;
	bool of_node = *words[0] == 'n';
	const struct statement *subject;
	struct schedule schedule;
	char *event[5] = {};
	unsigned int names;
	int status = statement_find(subjects, words, &subject);

	if (status)
		return status;
	if (parser->scenario->end == U64_MAX)
		return fail(STATUS_INPUT, "random failures need a line 'end TIME'");
	names = subject->least - SCHEDULE_WORDS;
	status = check_subject(parser, words) ?:
		 take_schedule(words + 1 + names, of_node, &schedule);
	if (names) {
		memcpy(event, words, (1 + names) * sizeof(*words));
		return status ?: draw_events(parser, &schedule, event);
	}
	for (u32 link = 0; !status && !of_node && link < graph->link_count; link++)
		status = draw_for_link(parser, &schedule, link);
	for (u32 node = 0; !status && of_node && node < graph->node_count; node++) {
		char *node_event[4] = { "node", graph->nodes[node].name };

		status = draw_events(parser, &schedule, node_event);
	}
	return status;
}
