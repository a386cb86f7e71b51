// SPDX-License-Identifier: GPL-2.0-only
/* Playing a scenario. The streams have a thread of their own, as an event can block. */
#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/clock.h"
#include "lab/scenario/scenario.h"

struct players {
	struct stream *streams;
	unsigned int count;
	int stop;
};

static int open_stream(const struct layout *layout, const struct flow *flow, struct stream *stream)
{
	int status;

	stream->to = endpoint_of_node(&layout->graph.nodes[flow->to], flow->family);
	stream->rate = flow->rate;
	stream->size = flow->size;
	status = stream_listen(stream, layout->sites[flow->to].netns) ?:
		 stream_connect(stream, layout->sites[flow->from].netns);
	if (status)
		error_prefix("the stream from %s to %s", layout_name(layout, flow->from),
			     layout_name(layout, flow->to));
	return status;
}

static void *run_streams(void *context)
{
	struct players *players = context;

	streams_run(players->streams, players->count, players->stop);
	return NULL;
}

static int run_steps(struct scenario *scenario, const struct layout *layout)
{
	u64 start = clock_now();

	for (u32 i = 0; i < scenario->step_count; i++) {
		struct step *step = &scenario->steps[i];
		int status;

		clock_sleep_until(start + step->time);
		status = event_apply(layout, &step->event);
		if (status) {
			error_prefix("line %u", step->line);
			return status;
		}
		step->done = clock_now() - start;
	}
	clock_sleep_until(start + scenario->end);
	return 0;
}

static int refuse(int error)
{
	return fail(STATUS_SYSTEM, "cannot start the streams: %s", strerror(error));
}

int scenario_play(struct scenario *scenario, const struct layout *layout, struct stream *streams)
{
	struct players players = { streams, scenario->flow_count, -1 };
	pthread_t thread;
	int status = 0, error;

	for (u32 i = 0; i < scenario->flow_count; i++) {
		streams[i] = STREAM_DEFAULTS;
		status = status ?: open_stream(layout, &scenario->flows[i], &streams[i]);
	}
	for (u32 i = 0; !status && i < scenario->step_count; i++)
		status = event_prepare(layout, &scenario->steps[i].event);
	if (status)
		return status;
	players.stop = eventfd(0, EFD_CLOEXEC);
	if (players.stop < 0)
		return refuse(errno);
	error = pthread_create(&thread, NULL, run_streams, &players);
	if (!error) {
		status = run_steps(scenario, layout);
		eventfd_write(players.stop, 1);
		pthread_join(thread, NULL);
	}
	close(players.stop);
	return error ? refuse(error) : status;
}
