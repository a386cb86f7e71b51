// SPDX-License-Identifier: GPL-2.0-only
#include "base/command.h"
#include "base/memory.h"
#include "base/output.h"
#include "graph/name.h"
#include "lab/results/plot.h"
#include "topology/file.h"

static int load(const char *path, struct series *series)
{
	struct buffer bytes = {};
	int status = file_load(path, &bytes);

	if (status)
		error_prefix("%s", file_title(path));
	else
		status = series_read(series, &bytes, file_title(path));
	buffer_free(&bytes);
	return status;
}

/* The routers name the runs, unless two runs have the same one. Then the files do. */
static void choose_titles(struct series *runs, const struct args *args)
{
	bool alike = false;

	for (unsigned int i = 0; i < args->word_count; i++)
		for (unsigned int j = 0; j < i; j++)
			alike |= !strcmp(runs[i].title, runs[j].title);
	for (unsigned int i = 0; alike && i < args->word_count; i++) {
		char *name = name_normalize(args->words[i]);

		if (name) {
			free(runs[i].title);
			runs[i].title = name;
		}
	}
}

static int run(const struct args *args)
{
	struct series runs[PLOT_MAX_RUNS] = {};
	const char *path = args_text(args, "--output");
	struct output output;
	int status = path ? 0 : fail(STATUS_INPUT, "lab plot needs -o FILE.svg");

	for (unsigned int i = 0; !status && i < args->word_count; i++)
		status = load(args->words[i], &runs[i]);
	status = status ?: output_open(&output, path);
	if (!status) {
		choose_titles(runs, args);
		plot_write(runs, args->word_count, output.file);
		status = output_commit(&output);
	}
	for (unsigned int i = 0; i < args->word_count; i++)
		series_free(&runs[i]);
	return status;
}

static const struct flag flags[] = {
	{ .name = "--output", .alias = "-o", .values = "FILE.svg", .help = "the picture to write" },
	{}
};

static const struct command command = {
	.name = "lab plot",
	.group = GROUP_LAB,
	.operands = "CSV...",
	.summary = "Draw the time series of up to eight runs in one picture",
	.details = "Each CSV is a file that 'lab run --csv' has written. The runs are named after\n"
		   "their routers or, if two have the same router, after their files. This\n"
		   "command needs neither a lab nor root.",
	.example = "ftroute lab plot ftroute.csv ospf.csv -o failover.svg",
	.min_words = 1,
	.max_words = PLOT_MAX_RUNS,
	.flags = { flags },
	.run = run,
};
REGISTER_COMMAND(command);
