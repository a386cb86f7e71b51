// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/output.h"
#include "lab/layout/lab.h"
#include "lab/results/plot.h"
#include "lab/results/report.h"
#include "lab/scenario/words.h"
#include "topology/file.h"

enum result_file { CSV, PLOT, PACKETS, RESULT_FILES };

static const char *const file_flags[RESULT_FILES] = { "--csv", "--plot", "--packets" };

static int load_scenario(const struct args *args, const struct layout *layout,
			 struct scenario *scenario)
{
	const char *path = args->words[0];
	struct buffer bytes = {};
	u64 seed;
	int status = args_number(args, "--seed", 0, U64_MAX, &seed);

	if (status)
		return status;
	status = file_load(path, &bytes);
	if (status)
		error_prefix("%s", file_title(path));
	else
		status = scenario_read(scenario, &bytes, file_title(path), layout,
				       args_has(args, "--seed") ? &seed : NULL);
	buffer_free(&bytes);
	return status;
}

static int save_scenario(const struct scenario *scenario, const char *path)
{
	struct output output;
	int status = path ? output_open(&output, path) : 0;

	if (status || !path)
		return status;
	fwrite(scenario->text.data, 1, scenario->text.len, output.file);
	return output_commit(&output);
}

static int plan_series(struct run *run, const struct args *args)
{
	const char *text = args_text(args, "--interval");
	u64 interval = 0;

	if (!args_has(args, "--csv") && !args_has(args, "--plot"))
		return text ? fail(STATUS_INPUT, "--interval needs --csv or --plot") : 0;
	if (text && (words_time(text, SCENARIO_MAX_SECONDS, &interval) || !strchr(text, 's') ||
		     interval < MILLISECOND))
		return fail(STATUS_INPUT, "--interval is a time from 1ms, with its unit, not '%s'",
			    text);
	return run_record_series(run, interval);
}

/* The plot is made from the CSV, so that it is the same as that of `lab plot`. */
static int write_plot(const struct run *run, FILE *file)
{
	struct buffer bytes = {};
	struct series series;
	FILE *csv = xcheck(open_memstream((char **)&bytes.data, &bytes.len));
	int status;

	series_write(run, csv);
	fclose(csv);
	bytes.capacity = bytes.len;
	status = series_read(&series, &bytes, "the time series");
	if (!status)
		plot_write(&series, 1, file);
	series_free(&series);
	buffer_free(&bytes);
	return status;
}

static bool print_report(const struct run *run, bool json)
{
	json_t *report = run_report_json(run);
	bool ok = json_is_true(json_object_get(report, "ok"));

	if (json)
		json_print_line(json_incref(report));
	else
		run_report_print(report);
	json_decref(report);
	return ok;
}

/* The files are opened first, so that a bad path does not waste a long run. */
static int play(struct run *run, const struct args *args)
{
	struct output outputs[RESULT_FILES];
	FILE *files[RESULT_FILES] = {};
	int status = plan_series(run, args);
	bool ok = true;

	for (unsigned int i = 0; !status && i < RESULT_FILES; i++) {
		if (!args_has(args, file_flags[i]))
			continue;
		status = output_open(&outputs[i], args_text(args, file_flags[i]));
		files[i] = status ? NULL : outputs[i].file;
	}
	run->timeline.packets = files[PACKETS];
	if (!status && files[PACKETS])
		fputs(PACKETS_HEADER, files[PACKETS]);
	status = status ?: save_scenario(run->scenario, args_text(args, "--save")) ?: run_play(run);
	if (!status && files[CSV])
		series_write(run, files[CSV]);
	if (!status && files[PLOT])
		status = write_plot(run, files[PLOT]);
	if (!status)
		ok = print_report(run, args_has(args, "--json"));
	for (unsigned int i = 0; i < RESULT_FILES; i++) {
		if (files[i] && status)
			output_abandon(&outputs[i]);
		else if (files[i])
			status = output_commit(&outputs[i]);
	}
	return status ?: ok ? STATUS_OK : STATUS_NO;
}

/* Standard output has the report, so no file may go there. */
static int refuse_standard_output(const struct args *args)
{
	for (unsigned int i = 0; i <= RESULT_FILES; i++) {
		const char *flag = i < RESULT_FILES ? file_flags[i] : "--save";

		if (!strcmp(args_text(args, flag) ?: "", "-"))
			return fail(STATUS_INPUT, "%s needs a file, not standard output", flag);
	}
	return 0;
}

static int run_scenario(struct lab *lab, const struct args *args)
{
	struct scenario scenario = {};
	struct run run;
	int status;

	/* The lock is released so that a reload can be measured under the streams. */
	lab_unlock(lab);
	status = refuse_standard_output(args) ?: load_scenario(args, &lab->layout, &scenario);
	if (!status) {
		run_init(&run, &scenario, &lab->layout);
		status = play(&run, args);
		run_free(&run);
	}
	scenario_free(&scenario);
	return status;
}

static int run_command(const struct args *args)
{
	return lab_command(args, LAB_USE, run_scenario);
}

static const struct flag flags[] = {
	{ .name = "--csv", .values = "FILE", .help = "write loss, latency and goodput over time" },
	{ .name = "--plot", .values = "FILE.svg", .help = "draw them, with the events marked" },
	{ .name = "--interval", .values = "TIME",
	  .help = "the step of that series (default: 10ms, or more for a long run)" },
	{ .name = "--packets", .values = "FILE", .help = "write each UDP packet's latency as CSV" },
	{ .name = "--seed", .values = "N", .help = "override the scenario's seed (default 1)" },
	{ .name = "--save", .values = "FILE",
	  .help = "write the scenario with the random events that were drawn" },
	{}
};

static const struct command command = {
	.name = "lab run",
	.group = GROUP_LAB,
	.operands = "SCENARIO",
	.summary = "Play timed failures under traffic, and report what each one costs",
	.details = "SCENARIO is a file, or - for standard input, with lines of these kinds:\n\n"
		   "  stream FROM TO [rate 1000] [size 64] [flows 1] [tcp] [ipv4]\n"
		   "  streams all|random N [the same options]\n"
		   "  at TIME link U V ACTION [one-way]\n"
		   "  at TIME node V " NODE_ACTIONS "\n"
		   "  at TIME flap U V TIMES PERIOD [cut|mute]\n"
		   "  at TIME avoid U V [clear]\n"
		   "  group NAME U V [U V]...\n"
		   "  at TIME group NAME ACTION [one-way]\n"
		   "  random SUBJECT mttf TIME mttr TIME [down|cut|mute|reboot]\n"
		   "  expect lost|duplicated|reordered|gap|latency MOST\n"
		   "  seed N\n"
		   "  end TIME\n\n"
		   "An ACTION is one of 'lab link'. A SUBJECT is links, nodes, link U V, node V\n"
		   "or group NAME. Write times as 1.5s or 200ms. The exit status is 1 if a\n"
		   "stream does worse than expected. Links stay as the scenario leaves them.",
	.example = "ftroute lab run examples/backbone.scenario --plot run.svg",
	.min_words = 1,
	.max_words = 1,
	.flags = { flags, json_flags, lab_flags },
	.run = run_command,
};
REGISTER_COMMAND(command);
