// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "lab/results/fields.h"
#include "lab/results/report.h"

#define MEGA 1e6

/* The names of the bounds that @stream breaks. */
static json_t *list_excesses(const struct scenario *scenario, const struct stream *stream)
{
	const u64 measured[MEASURES] = {
		[MEASURE_LOST] = stream_lost(stream),
		[MEASURE_DUPLICATED] = stream->arrivals.duplicated,
		[MEASURE_REORDERED] = stream->arrivals.reordered,
		[MEASURE_GAP] = stream->arrivals.longest_gap,
		[MEASURE_LATENCY] = stream->meter.latency.max,
	};
	json_t *excesses = json_array();

	for (unsigned int i = 0; i < MEASURES; i++)
		if (measured[i] > scenario->most[i])
			json_array_append_new(excesses, json_string(measure_names[i]));
	return excesses;
}

static json_t *list_streams(const struct run *run, bool *ok)
{
	const struct scenario *scenario = run->scenario;
	json_t *streams = json_array();

	for (u32 i = 0; i < scenario->flow_count; i++) {
		const struct flow *flow = &scenario->flows[i];
		const struct load_line *load = &scenario->loads[flow->load];
		json_t *excesses = list_excesses(scenario, &run->streams[i]);
		json_t *stream = json_pack("{si,ss,ss,ss,ss,so}", "line", load->line,
					   "from", layout_name(run->layout, flow->from),
					   "to", layout_name(run->layout, flow->to),
					   "protocol", load->tcp ? "tcp" : "udp",
					   "family", load->family == AF_INET ? "ipv4" : "ipv6",
					   "exceeded", excesses);

		*ok &= !json_array_size(excesses);
		json_object_update_new(stream, stream_json(&run->streams[i]));
		json_array_append_new(streams, stream);
	}
	return streams;
}

/* Events that are due at the same time share one impact, which the first of them shows. */
static json_t *list_events(const struct run *run)
{
	const struct impact *impact = run->timeline.impacts;
	const struct step *steps = run->scenario->steps;
	json_t *events = json_array();

	for (u32 i = 0; i < run->scenario->step_count; i++) {
		json_t *event = json_pack("{si,ss,sI,sI}", "line", steps[i].line,
					  "event", steps[i].text,
					  "at_ms", (json_int_t)(steps[i].time / MILLISECOND),
					  "done_ms", (json_int_t)(run->done[i] / MILLISECOND));

		if (!i || steps[i].time != steps[i - 1].time) {
			impact++;
			json_object_update_new(event, json_pack("{sI,sI,sI,sI}",
				"lost", (json_int_t)impact->lost,
				"reordered", (json_int_t)impact->reordered,
				"gap_ms", (json_int_t)(impact->gap / MILLISECOND),
				"added_latency_us", (json_int_t)impact->added_latency));
		}
		json_array_append_new(events, event);
	}
	return events;
}

json_t *run_report_json(const struct run *run)
{
	bool ok = true;
	json_t *streams = list_streams(run, &ok);

	return json_pack("{sb,ss,so,so}", "ok", ok, "router", router_names[run->layout->router],
			 "streams", streams, "events", list_events(run));
}

static double milliseconds(const json_t *object, const char *key)
{
	return (double)json_count(object, key) / MILLISECOND;
}

static void print_udp(json_t *stream)
{
	printf("%8lld %8lld %11lld %10lld %9lld ms ", json_count(stream, "sent"),
	       json_count(stream, "lost"), json_count(stream, "duplicated"),
	       json_count(stream, "reordered"), json_count(stream, "longest_gap_ms"));
	if (json_object_get(stream, "latency_mean_us"))
		printf("%10.1f ms %9.1f ms", milliseconds(stream, "latency_mean_us"),
		       milliseconds(stream, "latency_max_us"));
	else
		printf("%13s %12s", "-", "-");
}

static void print_tcp(json_t *stream)
{
	printf("%9.2f Mbit/s %14lld %9lld ms", (double)json_count(stream, "goodput_bps") / MEGA,
	       json_count(stream, "retransmitted"), json_count(stream, "longest_gap_ms"));
}

/* Prints the streams of one @protocol as a table, and returns how many there are. */
static size_t print_streams(json_t *streams, const char *protocol, const char *heading,
			    void (*print)(json_t *stream))
{
	json_t *stream, *excess;
	size_t i, j, count = 0;

	json_array_foreach(streams, i, stream) {
		if (strcmp(json_text(stream, "protocol"), protocol))
			continue;
		if (!count++)
			puts(heading);
		print(stream);
		printf("  %s to %s, IP%s\n", json_text(stream, "from"), json_text(stream, "to"),
		       json_text(stream, "family") + 2);
		if (json_count(stream, "refused"))
			printf("    The sender's stack refused %lld: too big, or with no route.\n",
			       json_count(stream, "refused"));
		json_array_foreach(json_object_get(stream, "exceeded"), j, excess)
			printf("    This breaks 'expect %s'.\n", json_string_value(excess));
	}
	return count;
}

static void print_events(json_t *events)
{
	json_t *event;
	size_t i;

	json_array_foreach(events, i, event) {
		if (!i)
			puts("\n    time     lost  reordered  longest gap  added latency  event");
		if (json_object_get(event, "lost"))
			printf("%7.3fs %8lld %10lld %9lld ms %11.1f ms",
			       (double)json_count(event, "at_ms") / 1000, json_count(event, "lost"),
			       json_count(event, "reordered"), json_count(event, "gap_ms"),
			       milliseconds(event, "added_latency_us"));
		else
			printf("%56s", "and");
		printf("  %s\n", json_text(event, "event"));
	}
}

void run_report_print(json_t *report)
{
	json_t *streams = json_object_get(report, "streams"), *stream;
	json_int_t goodput = 0;
	size_t i;

	print_streams(streams, "udp", "    sent     lost  duplicated  reordered  longest gap"
		      "  mean latency  max latency  UDP stream", print_udp);
	json_array_foreach(streams, i, stream)
		goodput += json_count(stream, "goodput_bps");
	if (print_streams(streams, "tcp", "         goodput  retransmitted  longest gap"
			  "  TCP stream", print_tcp) > 1)
		printf("%9.2f Mbit/s in all\n", (double)goodput / MEGA);
	print_events(json_object_get(report, "events"));
}
