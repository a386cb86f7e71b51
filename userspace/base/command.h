/* SPDX-License-Identifier: GPL-2.0-only */
/* How a command describes itself, and how it gets at its arguments. */
#ifndef BASE_COMMAND_H
#define BASE_COMMAND_H

#include "base/error.h"

#define ANY_NUMBER (~0U)
#define MAX_FLAG_LISTS 4

/* A list of flags ends with an empty one. */
struct flag {
	const char *name;	/* "--fail", or "-k" */
	const char *alias;	/* "-o", or NULL */
	const char *values;	/* one word for each value, "U V"; NULL for a switch */
	const char *help;
	bool repeats;
};

struct given_flag {
	const struct flag *flag;
	const char *values[2];
};

struct args {
	const struct command *command;
	char **words;		/* the operands, then NULL */
	unsigned int word_count;
	struct given_flag *flags;
	unsigned int flag_count;
};

enum command_group {
	GROUP_OFFLINE,
	GROUP_MODULE,
	GROUP_LAB,
};

struct command {
	const char *name;	/* one word, or two: "lab up" */
	enum command_group group;
	const char *operands;	/* as the usage line shows them */
	const char *summary;	/* one line */
	const char *details;	/* paragraphs for --help, or NULL */
	const char *example;	/* command lines */
	unsigned int min_words;
	unsigned int max_words;
	unsigned int verbatim_after;	/* if not 0: no flag is read after so many operands */
	const struct flag *flags[MAX_FLAG_LISTS];
	int (*run)(const struct args *args);
};

/* Makes a command known to main(). */
#define REGISTER_COMMAND(definition)					\
	static const struct command *const definition##_entry		\
	__attribute__((used, section("ftroute_commands"))) = &(definition)

extern const struct flag json_flags[];	/* --json alone */

/* Sets *@help, and stops, if --help is among the flags. Free @args in any case. */
int args_parse(struct args *args, const struct command *command, char **argv, bool *help);
void args_free(struct args *args);

bool args_has(const struct args *args, const char *name);

/* The flag's value, or NULL. */
const char *args_text(const struct args *args, const char *name);

/* These two leave their result alone if the flag is absent. @choices ends with NULL. */
int args_number(const struct args *args, const char *name, u64 least, u64 most, u64 *number);
int args_choice(const struct args *args, const char *name, const char *const *choices,
		unsigned int *choice);

/* The next use of a repeating flag after @last, which is NULL at first. */
const struct given_flag *args_next(const struct args *args, const char *name,
				   const struct given_flag *last);

/* A whole number in decimal; @what names it in the message. */
int parse_number(const char *what, const char *text, u64 least, u64 most, u64 *number);

void command_print_help(const struct command *command);

#endif
