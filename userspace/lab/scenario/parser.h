/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parsers of a scenario's statements share. */
#ifndef LAB_SCENARIO_PARSER_H
#define LAB_SCENARIO_PARSER_H

#include "base/random.h"
#include "lab/scenario/scenario.h"

/* Links that fail together. */
struct group {
	char *name;
	struct named_links links;
};

struct parser {
	struct scenario *scenario;
	const struct layout *layout;
	const char *name;
	u32 line;
	u64 time;		/* of this line's event */
	struct group *groups;
	u32 group_count;
	bool seeded;		/* the file has a `seed` line */

	/* Separate, so that a scenario whose events are written out draws the same pairs. */
	struct random pairs;
	struct random failures;
};

/* A list of these ends with an empty one. */
struct statement {
	const char *usage;	/* its first word is the keyword */
	unsigned int least;	/* words after that */
	unsigned int most;
	int (*parse)(struct parser *parser, char **words);	/* gets those words, then NULL */
};

/* Finds the statement of the keyword @words[0], and checks the number of words. */
int statement_find(const struct statement *statements, char **words,
		   const struct statement **found);

/* These are in events.c. */
int parse_at(struct parser *parser, char **words);
int parse_group(struct parser *parser, char **words);
int parse_random(struct parser *parser, char **words);

/* These are in streams.c. */
int parse_stream(struct parser *parser, char **words);
int parse_streams(struct parser *parser, char **words);

#endif
