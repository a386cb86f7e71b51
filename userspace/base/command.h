/* SPDX-License-Identifier: GPL-2.0-only */
/* Each command declares its flags and help here, and reads its parsed arguments. */
#ifndef BASE_COMMAND_H
#define BASE_COMMAND_H

#include "base/error.h"

#define ANY_NUMBER (~0U)
#define MAX_FLAG_LISTS 4

/* A list of flags ends with a zeroed entry. */
struct flag {
	const char *name;	/* It includes the dashes, as in "--fail" or "-k". */
	const char *alias;	/* This is another spelling, such as "-o", or NULL. */
	const char *values;	/* It names each value, as in "U V". A switch has NULL. */
	const char *help;
	bool repeats;
};

struct given_flag {
	const struct flag *flag;
	const char *values[2];
};

struct args {
	const struct command *command;
	char **words;		/* These are the operands, followed by NULL. */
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
	const char *name;	/* It has one word, or two as in "lab up". */
	enum command_group group;
	const char *operands;	/* The usage line prints this text. */
	const char *summary;	/* It must fit on one line. */
	const char *details;	/* --help prints these paragraphs. It may be NULL. */
	const char *example;	/* Each line is an example command. */
	unsigned int min_words;
	unsigned int max_words;
	/* If this is not 0, the words after this many operands are never parsed as flags. */
	unsigned int verbatim_after;
	const struct flag *flags[MAX_FLAG_LISTS];
	int (*run)(const struct args *args);
};

/* Adds a command to the linker section that main() searches. */
#define REGISTER_COMMAND(definition)					\
	static const struct command *const definition##_entry		\
	__attribute__((used, section("ftroute_commands"))) = &(definition)

extern const struct flag json_flags[];	/* This list contains only --json. */

/*
 * Parses @argv. If it meets --help, it sets *@help and stops there. The caller must call
 * args_free() even after an error.
 */
int args_parse(struct args *args, const struct command *command, char **argv, bool *help);
void args_free(struct args *args);

bool args_has(const struct args *args, const char *name);

/* Returns the flag's first value, or NULL if the flag was not given. */
const char *args_text(const struct args *args, const char *name);

/*
 * If the flag was not given, these two return 0 and leave *@number or *@choice unchanged. @choices
 * ends with NULL.
 */
int args_number(const struct args *args, const char *name, u64 least, u64 most, u64 *number);
int args_choice(const struct args *args, const char *name, const char *const *choices,
		unsigned int *choice);

/* Returns the next occurrence of a repeatable flag after @last. Pass NULL for the first. */
const struct given_flag *args_next(const struct args *args, const char *name,
				   const struct given_flag *last);

/* Parses a decimal integer from @least to @most. The error message calls it @what. */
int parse_number(const char *what, const char *text, u64 least, u64 most, u64 *number);

void command_print_help(const struct command *command);

#endif
