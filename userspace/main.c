// SPDX-License-Identifier: GPL-2.0-only
/* This is the tool's entry point. It finds the command, runs it and prints any error. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>

#include "base/command.h"
#include "base/memory.h"
#include "base/suggest.h"

/* The linker places every REGISTER_COMMAND() entry between these two symbols. */
extern const struct command *const first_command[] __asm__("__start_ftroute_commands");
extern const struct command *const end_of_commands[] __asm__("__stop_ftroute_commands");

static const char *const group_titles[] = {
	[GROUP_OFFLINE] = "Offline",
	[GROUP_MODULE] = "With the module",
	[GROUP_LAB] = "A whole network on this machine",
};

/* Lists the commands whose names begin with @prefix. */
static void print_commands(FILE *to, const char *prefix)
{
	fputs("Usage: ftroute COMMAND [ARGUMENTS]\n\n"
	      "Keeps packets flowing when links fail, with no routing protocol.\n", to);
	for (unsigned int group = 0; group < ARRAY_SIZE(group_titles); group++) {
		bool titled = false;

		for (const struct command *const *c = first_command; c < end_of_commands; c++) {
			if ((*c)->group != group || strncmp((*c)->name, prefix, strlen(prefix)))
				continue;
			if (!titled)
				fprintf(to, "\n%s:\n", group_titles[group]);
			titled = true;
			fprintf(to, "  %-13s %s\n", (*c)->name, (*c)->summary);
		}
	}
	fputs("\n'ftroute COMMAND --help' shows a command's flags and an example.\n", to);
}

static bool asks_for_help(const char *word)
{
	return !strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help");
}

/* Returns true if @word is the first word of a two-word command, such as "lab". */
static bool has_subcommands(const char *word)
{
	size_t len = strlen(word);

	for (const struct command *const *c = first_command; c < end_of_commands; c++)
		if (!strncmp((*c)->name, word, len) && (*c)->name[len] == ' ')
			return true;
	return false;
}

static int run(const char *name, char **argv, bool only_help)
{
	struct suggestion near = { .word = name };

	for (const struct command *const *c = first_command; c < end_of_commands; c++) {
		struct args args = {};
		bool help = only_help;
		int status;

		suggest(&near, (*c)->name);
		if (strcmp((*c)->name, name) != 0)
			continue;
		status = help ? 0 : args_parse(&args, *c, argv, &help);
		if (help)
			command_print_help(*c);
		else if (!status)
			status = (*c)->run(&args);
		args_free(&args);
		return status;
	}
	return fail(STATUS_INPUT, "no command '%s'%s", name,
		    near.hint[0] ? near.hint : "; 'ftroute --help' lists them");
}

static int dispatch(char **argv)
{
	bool help = argv[0] && asks_for_help(argv[0]);
	char *name;
	int status;

	argv += help;
	if (!argv[0]) {
		print_commands(help ? stdout : stderr, "");
		return help ? STATUS_OK : STATUS_INPUT;
	}
	if (!strcmp(argv[0], "--version")) {
		puts("ftroute " FTROUTE_VERSION);
		return STATUS_OK;
	}
	if (!has_subcommands(argv[0]))
		return run(argv[0], argv + 1, help);
	if (!argv[1] || asks_for_help(argv[1])) {
		help |= !!argv[1];
		print_commands(help ? stdout : stderr, argv[0]);
		return help ? STATUS_OK : STATUS_INPUT;
	}
	name = xasprintf("%s %s", argv[0], argv[1]);
	status = run(name, argv + 2, help);
	free(name);
	return status;
}

int main(int argc, char **argv)
{
	int status;

	/* Ignore SIGXFSZ, so that exceeding the file size limit is reported as a write error. */
	signal(SIGXFSZ, SIG_IGN);
	status = dispatch(argv + (argc > 0));
	if ((fflush(stdout) || ferror(stdout)) && status <= STATUS_NO)
		status = fail(STATUS_SYSTEM, "cannot write to standard output: %s",
			      strerror(errno ?: EIO));
	if (status && *error_message())
		fprintf(stderr, "ftroute: %s\n", error_message());
	return status;
}
