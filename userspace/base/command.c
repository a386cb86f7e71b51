// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <errno.h>
#include <stdio.h>

#include "base/buffer.h"
#include "base/command.h"
#include "base/memory.h"
#include "base/suggest.h"

const struct flag json_flags[] = {
	{ .name = "--json", .help = "print the result as JSON" },
	{}
};

/* Returns the command's flag number @index, counting across its lists, or NULL past the end. */
static const struct flag *flag_at(const struct command *command, unsigned int index)
{
	for (unsigned int list = 0; list < MAX_FLAG_LISTS && command->flags[list]; list++)
		for (const struct flag *flag = command->flags[list]; flag->name; flag++)
			if (!index--)
				return flag;
	return NULL;
}

/*
 * Returns true if @word is the flag @name. If a value is attached, as in --seed=1 or -k2, *@value
 * points to it.
 */
static bool is_flag(const char *word, const char *name, const char **value)
{
	size_t len = name ? strlen(name) : 0;

	if (!name || strncmp(word, name, len) != 0)
		return false;
	if (word[len] == '=')
		*value = word + len + 1;
	else
		*value = word[len] ? word + len : NULL;
	return !word[len] || word[len] == '=' || name[1] != '-';
}

/* Parses the flag at **@argv and its values, and leaves *@argv at the last word it used. */
static int parse_flag(struct args *args, char ***argv)
{
	struct suggestion near = { .word = **argv };
	struct given_flag given = {};
	unsigned int i, wanted;

	for (i = 0; (given.flag = flag_at(args->command, i)); i++) {
		if (is_flag(**argv, given.flag->name, given.values) ||
		    is_flag(**argv, given.flag->alias, given.values))
			break;
		suggest(&near, given.flag->name);
	}
	if (!given.flag)
		return fail(STATUS_INPUT, "%s has no flag '%s'%s", args->command->name, **argv,
			    near.hint[0] ? near.hint :
				    " (put -- before a name that starts with -)");
	if (!given.flag->repeats && args_has(args, given.flag->name))
		return fail(STATUS_INPUT, "%s is given twice", given.flag->name);
	wanted = given.flag->values ? 1 + !!strchr(given.flag->values, ' ') : 0;
	if (!wanted && given.values[0])
		return fail(STATUS_INPUT, "%s takes no value", given.flag->name);
	for (i = !!given.values[0]; i < wanted; i++) {
		given.values[i] = *++*argv;
		if (!given.values[i])
			return fail(STATUS_INPUT, "%s needs %s", given.flag->name,
				    given.flag->values);
	}
	*array_push(args->flags, args->flag_count) = given;
	return 0;
}

int args_parse(struct args *args, const struct command *command, char **argv, bool *help)
{
	bool verbatim = false, dashes = false;

	*args = (struct args){ .command = command };
	for (*help = false; *argv; argv++) {
		const char *word = *argv;

		if (!dashes && !strcmp(word, "--") && args->word_count <=
		    (command->verbatim_after ?: ANY_NUMBER)) {
			dashes = true;
		} else if (verbatim || dashes || word[0] != '-' || !word[1] ||
			   isdigit((u8)word[1])) {
			*array_push(args->words, args->word_count) = *argv;
			verbatim |= args->word_count == command->verbatim_after;
		} else if (!strcmp(word, "--help") || !strcmp(word, "-h")) {
			*help = true;
			return 0;
		} else if (parse_flag(args, &argv)) {
			return STATUS_INPUT;
		}
	}
	args->words = array_grow(args->words, args->word_count, sizeof(char *));
	if (args->word_count > command->max_words)
		return fail(STATUS_INPUT, "unexpected '%s'; usage: ftroute %s %s",
			    args->words[command->max_words], command->name,
			    command->operands ?: "");
	if (args->word_count < command->min_words)
		return fail(STATUS_INPUT, "usage: ftroute %s %s", command->name, command->operands);
	return 0;
}

void args_free(struct args *args)
{
	free(args->words);
	free(args->flags);
}

const struct given_flag *args_next(const struct args *args, const char *name,
				   const struct given_flag *last)
{
	for (size_t i = last ? last - args->flags + 1 : 0; i < args->flag_count; i++)
		if (!strcmp(args->flags[i].flag->name, name))
			return &args->flags[i];
	return NULL;
}

bool args_has(const struct args *args, const char *name)
{
	return args_next(args, name, NULL);
}

const char *args_text(const struct args *args, const char *name)
{
	const struct given_flag *given = args_next(args, name, NULL);

	return given ? given->values[0] : NULL;
}

int parse_number(const char *what, const char *text, u64 least, u64 most, u64 *number)
{
	char *end;
	u64 value;

	errno = 0;
	value = strtoull(text, &end, 10);
	if (!isdigit((u8)text[0]) || *end || errno || value < least || value > most)
		return fail(STATUS_INPUT, "%s must be a whole number from %llu to %llu, not '%s'",
			    what, least, most, text);
	*number = value;
	return 0;
}

int args_number(const struct args *args, const char *name, u64 least, u64 most, u64 *number)
{
	const char *text = args_text(args, name);

	return text ? parse_number(name, text, least, most, number) : 0;
}

int args_choice(const struct args *args, const char *name, const char *const *choices,
		unsigned int *choice)
{
	const char *text = args_text(args, name);
	struct buffer all = {};
	unsigned int i;

	if (!text)
		return 0;
	for (i = 0; choices[i]; i++) {
		if (!strcmp(text, choices[i])) {
			*choice = i;
			return 0;
		}
	}
	for (i = 0; choices[i]; i++) {
		put_bytes(&all, ", ", i ? 2 : 0);
		put_bytes(&all, choices[i], strlen(choices[i]));
	}
	put_u8(&all, 0);
	error_set("%s must be one of %s, not '%s'", name, (char *)all.data, text);
	buffer_free(&all);
	return STATUS_INPUT;
}

void command_print_help(const struct command *command)
{
	const struct flag *flag;

	printf("Usage: ftroute %s%s%s%s\n\n%s.\n", command->name, command->operands ? " " : "",
	       command->operands ?: "", command->flags[0] ? " [FLAGS]" : "", command->summary);
	if (command->details)
		printf("\n%s\n", command->details);
	if (command->flags[0])
		puts("\nFlags:");
	for (unsigned int i = 0; (flag = flag_at(command, i)); i++) {
		char *usage = xasprintf("%s%s%s %s", flag->alias ?: "", flag->alias ? ", " : "",
					flag->name, flag->values ?: "");

		if (strlen(usage) > 24)
			printf("  %s\n  %-24s %s\n", usage, "", flag->help);
		else
			printf("  %-24s %s\n", usage, flag->help);
		free(usage);
	}
	puts("\nExample:");
	for (const char *line = command->example; *line; line += *line == '\n') {
		int len = (int)strcspn(line, "\n");

		printf("  %.*s\n", len, line);
		line += len;
	}
}
