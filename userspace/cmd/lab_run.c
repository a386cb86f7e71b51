// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/memory.h"
#include "lab/layout/lab.h"
#include "lab/results/fields.h"
#include "lab/scenario/scenario.h"

/* The names of the bounds that @stream breaks. */
static json_t *list_excesses(const struct scenario *scenario, const struct stream *stream)
{
	const u64 measured[MEASURES] = {
		[MEASURE_LOST] = stream_lost(stream),
		[MEASURE_DUPLICATED] = stream->arrivals.duplicated,
		[MEASURE_REORDERED] = stream->arrivals.reordered,
		[MEASURE_GAP] = stream->arrivals.longest_gap,
	};
	json_t *excesses = json_array();

	for (unsigned int i = 0; i < MEASURES; i++)
		if (measured[i] > scenario->most[i])
			json_array_append_new(excesses, json_string(measure_names[i]));
	return excesses;
}

static json_t *describe(const struct scenario *scenario, const struct layout *layout,
			const struct stream *streams)
{
	json_t *results = json_array(), *events = json_array();
	bool ok = true;

	for (u32 i = 0; i < scenario->flow_count; i++) {
		const struct flow *flow = &scenario->flows[i];
		json_t *excesses = list_excesses(scenario, &streams[i]);
		json_t *result = json_pack("{ss,ss,ss,so}", "from", layout_name(layout, flow->from),
					   "to", layout_name(layout, flow->to),
					   "family", flow->family == AF_INET ? "ipv4" : "ipv6",
					   "exceeded", excesses);

		ok &= !json_array_size(excesses);
		json_object_update_new(result, stream_json(&streams[i]));
		json_array_append_new(results, result);
	}
	for (const struct step *step = scenario->steps;
	     step && step < scenario->steps + scenario->step_count; step++)
		json_array_append_new(events, json_pack("{si,sI,sI}", "line", step->line,
			"at_ms", (json_int_t)(step->time / MILLISECOND),
			"done_ms", (json_int_t)(step->done / MILLISECOND)));
	return json_pack("{sb,so,so}", "ok", ok, "streams", results, "events", events);
}

static void print_results(json_t *results)
{
	json_t *result, *excess;
	size_t i, j;

	puts("    sent     lost  duplicated  reordered  longest gap  stream");
	json_array_foreach(results, i, result) {
		printf("%8lld %8lld %11lld %10lld %9lld ms  %s to %s, IP%s\n",
		       json_count(result, "sent"), json_count(result, "lost"),
		       json_count(result, "duplicated"), json_count(result, "reordered"),
		       json_count(result, "longest_gap_ms"), json_text(result, "from"),
		       json_text(result, "to"), json_text(result, "family") + 2);
		if (json_count(result, "refused"))
			printf("    The sender's stack refused %lld: too big, or with no route.\n",
			       json_count(result, "refused"));
		json_array_foreach(json_object_get(result, "exceeded"), j, excess)
			printf("    This breaks 'expect %s'.\n", json_string_value(excess));
	}
}

static int play(struct scenario *scenario, const struct layout *layout, bool json)
{
	struct stream *streams = xcalloc(scenario->flow_count, sizeof(*streams));
	int status = scenario_play(scenario, layout, streams);

	if (!status) {
		json_t *report = describe(scenario, layout, streams);

		if (json)
			json_print_line(json_incref(report));
		else
			print_results(json_object_get(report, "streams"));
		status = json_is_true(json_object_get(report, "ok")) ? STATUS_OK : STATUS_NO;
		json_decref(report);
	}
	for (u32 i = 0; i < scenario->flow_count; i++)
		stream_close(&streams[i]);
	free(streams);
	return status;
}

static int perform(struct lab *lab, const struct args *args)
{
	const char *path = args->words[0];
	FILE *file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	struct scenario scenario;
	int status;

	if (!file)
		return fail(status_of_errno(errno), "cannot read %s: %s", path, strerror(errno));
	/* A reload under the streams is worth measuring. */
	lab_unlock(lab);
	status = scenario_read(&scenario, file, file == stdin ? "standard input" : path,
			       &lab->layout);
	fclose(file);
	status = status ?: play(&scenario, &lab->layout, args_has(args, "--json"));
	scenario_free(&scenario);
	return status;
}

static int run(const struct args *args)
{
	return lab_command(args, LAB_USE, perform);
}

static const struct command command = {
	.name = "lab run",
	.group = GROUP_LAB,
	.operands = "SCENARIO",
	.summary = "Play timed cuts, flaps and repairs under streams, and report the damage",
	.details = "SCENARIO is a file, or - for standard input, of these lines:\n\n"
		   "  stream FROM TO [rate 1000] [size 64] [ipv4]\n"
		   "  at TIME link U V down|up|mute|unmute [one-way]\n"
		   "  at TIME flap U V TIMES PERIOD [mute]\n"
		   "  at TIME node V down|up\n"
		   "  at TIME avoid U V [clear]\n"
		   "  expect lost|duplicated|reordered|gap MOST\n"
		   "  end TIME\n\n"
		   "Times are like 1.5s or 200ms. The exit status is 1 if a stream does worse\n"
		   "than expected. Links stay as the scenario leaves them.",
	.example = "ftroute lab run examples/backbone.scenario",
	.min_words = 1,
	.max_words = 1,
	.flags = { json_flags, lab_flags },
	.run = run,
};
REGISTER_COMMAND(command);
