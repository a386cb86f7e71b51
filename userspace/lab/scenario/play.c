// SPDX-License-Identifier: GPL-2.0-only
#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "lab/scenario/play.h"

#define SHORTEST_INTERVAL	(10 * MILLISECOND)
#define USUAL_SAMPLES		1000
#define TCP_SLACK		(20 * MILLISECOND)

/* The streams have a thread of their own, because an event can block. */
struct traffic {
	struct run *run;
	int stop;
	char *error;		/* the thread's message, if it has failed */
};

void run_init(struct run *run, const struct scenario *scenario, const struct layout *layout)
{
	struct timeline *timeline = &run->timeline;

	*run = (struct run){
		.scenario = scenario,
		.layout = layout,
		.streams = xcalloc(scenario->flow_count, sizeof(*run->streams)),
		.done = xcalloc(scenario->step_count, sizeof(*run->done)),
		.timeline.end = scenario->end,
	};
	for (u32 i = 0; i < scenario->flow_count; i++)
		run->streams[i] = STREAM_DEFAULTS;
	array_push(timeline->impacts, timeline->impact_count)->start = 0;
	for (u32 i = 0; i < scenario->step_count; i++)
		if (!i || scenario->steps[i].time != scenario->steps[i - 1].time)
			array_push(timeline->impacts, timeline->impact_count)->start =
				scenario->steps[i].time;
}

void run_free(struct run *run)
{
	for (u32 i = 0; i < run->scenario->flow_count; i++)
		stream_close(&run->streams[i]);
	free(run->streams);
	free(run->done);
	free(run->timeline.impacts);
	free(run->samples);
}

/* The shortest of 10, 20, 50, 100 ms and so on that makes few enough samples. */
static u64 choose_interval(u64 duration)
{
	u64 interval = SHORTEST_INTERVAL;

	for (unsigned int i = 0; duration > interval * USUAL_SAMPLES; i++)
		interval = i % 3 == 1 ? interval * 5 / 2 : interval * 2;
	return interval;
}

int run_record_series(struct run *run, u64 interval)
{
	const struct scenario *scenario = run->scenario;
	u64 count;

	interval = interval ?: choose_interval(scenario->end);
	count = max_t(u64, 1, (scenario->end + interval - 1) / interval);
	if (count * scenario->load_count > RUN_MAX_SAMPLES)
		return fail(STATUS_INPUT, "a time series has at most %u rows, not %llu; %s",
			    RUN_MAX_SAMPLES, count * scenario->load_count,
			    "give a longer --interval");
	run->timeline.interval = interval;
	run->timeline.sample_count = count;
	run->samples = xcalloc(count * scenario->load_count, sizeof(*run->samples));
	return 0;
}

static int open_stream(struct run *run, u32 number)
{
	const struct flow *flow = &run->scenario->flows[number];
	const struct load_line *load = &run->scenario->loads[flow->load];
	const struct layout *layout = run->layout;
	struct stream *stream = &run->streams[number];

	stream->to = endpoint_of_node(&layout->graph.nodes[flow->to], load->family);
	stream->tcp = load->tcp;
	stream->rate = load->rate;
	stream->size = load->size;
	stream->meter = (struct meter){
		.timeline = &run->timeline,
		.stream = number,
		.size = load->size,
		.slack = load->tcp ? TCP_SLACK : 2 * SECOND / load->rate,
	};
	if (run->samples)
		stream->meter.series = run->samples +
				       (size_t)flow->load * run->timeline.sample_count;
	return stream_listen(stream, layout->sites[flow->to].netns) ?:
	       stream_connect(stream, layout->sites[flow->from].netns);
}

/* All connections are begun before any is waited for. */
static int open_streams(struct run *run)
{
	u32 count = run->scenario->flow_count;

	site_allow_many_files();
	for (u32 i = 0; i < 2 * count; i++) {
		const struct flow *flow = &run->scenario->flows[i < count ? i : i - count];
		int status = i < count ? open_stream(run, i) :
					 stream_accept(&run->streams[i - count]);

		if (status) {
			error_prefix("the stream from %s to %s",
				     layout_name(run->layout, flow->from),
				     layout_name(run->layout, flow->to));
			return status;
		}
	}
	return 0;
}

static int blame(const struct step *step, int status)
{
	if (status)
		error_prefix("line %u", step->line);
	return status;
}

static int prepare_steps(const struct run *run)
{
	const struct step *steps = run->scenario->steps;
	int status = 0;

	for (u32 i = 0; !status && i < run->scenario->step_count; i++)
		status = blame(&steps[i], event_prepare(run->layout, &steps[i].event));
	return status;
}

static int run_steps(struct run *run)
{
	const struct step *steps = run->scenario->steps;
	u64 origin = run->timeline.origin;
	int status = 0;

	for (u32 i = 0; !status && i < run->scenario->step_count; i++) {
		clock_sleep_until(origin + steps[i].time);
		status = blame(&steps[i], event_apply(run->layout, &steps[i].event));
		run->done[i] = clock_now() - origin;
	}
	if (!status)
		clock_sleep_until(origin + run->scenario->end);
	return status;
}

static void *run_streams(void *context)
{
	struct traffic *traffic = context;

	if (streams_run(traffic->run->streams, traffic->run->scenario->flow_count, traffic->stop))
		traffic->error = xstrdup(error_message());
	return NULL;
}

int run_play(struct run *run)
{
	struct traffic traffic = { .run = run };
	int status = prepare_steps(run) ?: open_streams(run), error;
	pthread_t thread;

	if (status)
		return status;
	traffic.stop = eventfd(0, EFD_CLOEXEC);
	if (traffic.stop < 0)
		return fail(STATUS_SYSTEM, "cannot make an eventfd: %s", strerror(errno));
	run->timeline.origin = clock_now();
	error = pthread_create(&thread, NULL, run_streams, &traffic);
	if (!error) {
		status = run_steps(run);
		eventfd_write(traffic.stop, 1);
		pthread_join(thread, NULL);
	}
	if (error || traffic.error)
		status = fail(STATUS_SYSTEM, "the streams: %s", traffic.error ?: strerror(error));
	close(traffic.stop);
	free(traffic.error);
	return status;
}
