// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "core/hash.h"
#include "core/source/source.h"
#include "lab/traffic/stream.h"

#define MAGIC_DATA	0x46545244
#define MAGIC_END	0x46545245	/* tells a remote receiver how many were sent */
#define END_COPIES	5

/* A sender that is stalled for longer skips packets, since a burst would overflow queues. */
#define CATCH_UP	(50 * MILLISECOND)

/* The wait for duplicates, and for packets that a source may still hold. */
#define LINGER_WHOLE	(100 * MILLISECOND)
#define LINGER_MISSING	(FTR_HOLD_MS * MILLISECOND)

struct packet {
	__be32 magic;
	__be32 number;
	u8 filler[STREAM_MAX_SIZE - STREAM_MIN_SIZE];
};

int stream_listen(struct stream *stream, const char *netns)
{
	return endpoint_open(netns, stream->to.any.sa_family, &stream->receiver) ?:
	       endpoint_bind(stream->receiver, &stream->to);
}

int stream_connect(struct stream *stream, const char *netns)
{
	return endpoint_open(netns, stream->to.any.sa_family, &stream->sender);
}

void stream_close(struct stream *stream)
{
	if (stream->sender >= 0)
		close(stream->sender);
	if (stream->receiver >= 0)
		close(stream->receiver);
	arrivals_free(&stream->arrivals);
}

static bool transmit(struct stream *stream, struct packet *packet, u32 magic)
{
	packet->magic = htonl(magic);
	packet->number = htonl(stream->sent);
	return sendto(stream->sender, packet, stream->size, 0, &stream->to.any,
		      sizeof(stream->to)) >= 0;
}

static void stop_sending(struct stream *stream, struct packet *out, u64 now)
{
	if (stream->ended)
		return;
	stream->ended = now;
	for (unsigned int i = 0; stream->receiver < 0 && i < END_COPIES; i++)
		transmit(stream, out, MAGIC_END);
}

static void send_if_due(struct stream *stream, struct packet *out, u64 now)
{
	if (stream->sender < 0 || stream->ended || now < stream->due)
		return;
	if (!stream->sent)
		arrivals_mark(&stream->arrivals, now);
	stream->refused += !transmit(stream, out, MAGIC_DATA);
	stream->due = max_t(u64, stream->due, now - CATCH_UP);
	/* The remainders of the period add up, so any rate is exact. */
	stream->due += (stream->sent + 1) * SECOND / stream->rate -
		       stream->sent * SECOND / stream->rate;
	if (++stream->sent == stream->count)
		stop_sending(stream, out, now);
}

/* Returns whether there was a packet. A damaged one is ignored, and so counts as lost. */
static bool receive(struct stream *stream, struct packet *in, const struct packet *out)
{
	ssize_t len = recv(stream->receiver, in, sizeof(*in), 0);
	u32 number = ntohl(in->number);

	if (len < STREAM_MIN_SIZE || memcmp(in->filler, out->filler, len - STREAM_MIN_SIZE) ||
	    number > STREAM_MAX_COUNT)
		return len >= 0;
	if (stream->sender < 0 && in->magic == htonl(MAGIC_END)) {
		stream->sent = max_t(u32, stream->sent, number);
		stream->ended = stream->ended ?: clock_now();
	} else if (in->magic == htonl(MAGIC_DATA) &&
		   (stream->sender < 0 || number < stream->sent)) {
		arrivals_add(&stream->arrivals, number, clock_now());
		stream->sent = max_t(u32, stream->sent, number + 1);
	}
	return true;
}

/* When the stream next needs attention; once it has ended, when it is over. */
static u64 next_time(const struct stream *stream)
{
	if (!stream->ended)
		return stream->sender < 0 ? U64_MAX : stream->due;
	if (stream->receiver < 0)
		return stream->ended;
	return stream->ended + (stream_lost(stream) ? LINGER_MISSING : LINGER_WHOLE);
}

/* Sends what is due, and returns how long to sleep, or false when all is over. */
static bool advance(struct stream *streams, unsigned int count, struct packet *out, bool stopped,
		    struct timespec *sleep)
{
	u64 now = clock_now(), wake = now + SECOND;
	bool busy = false;

	for (struct stream *stream = streams; stream < streams + count; stream++) {
		if (stopped)
			stop_sending(stream, out, now);
		send_if_due(stream, out, now);
		if (stream->ended && next_time(stream) <= now)
			continue;
		busy = true;
		wake = min_t(u64, wake, next_time(stream));
	}
	now = clock_now();
	*sleep = clock_timespec(wake > now ? wake - now : 0);
	return busy;
}

void streams_run(struct stream *streams, unsigned int count, int stop)
{
	struct packet *in = xcalloc(2, sizeof(*in)), *out = in + 1;
	struct pollfd *fds = xcalloc(count + 1, sizeof(*fds));
	struct timespec sleep;

	for (size_t i = 0; i < sizeof(out->filler); i++)
		out->filler[i] = ftr_mix(i);
	for (unsigned int i = 0; i < count; i++) {
		streams[i].began = clock_now();
		streams[i].due = streams[i].began;
		fds[i] = (struct pollfd){ .fd = streams[i].receiver, .events = POLLIN };
	}
	fds[count] = (struct pollfd){ .fd = stop, .events = POLLIN };
	for (bool stopped = false; advance(streams, count, out, stopped, &sleep);) {
		if (ppoll(fds, count + 1, &sleep, NULL) <= 0)
			continue;
		/* Whatever has come is taken before more is sent. */
		for (unsigned int i = 0; i < count; i++)
			while (fds[i].revents && receive(&streams[i], in, out) &&
			       streams[i].arrivals.end < streams[i].sent)
				;
		if (fds[count].revents) {
			stopped = true;
			fds[count].fd = -1;
		}
	}
	/* A stream that never came back has a gap at its end. */
	for (unsigned int i = 0; i < count; i++)
		if (streams[i].arrivals.end < streams[i].sent)
			arrivals_mark(&streams[i].arrivals, streams[i].ended);
	free(fds);
	free(in);
}

json_t *stream_json(const struct stream *stream)
{
	const struct arrivals *arrivals = &stream->arrivals;
	json_t *result = json_pack("{sI,sI,sI}", "sent", (json_int_t)stream->sent,
				   "refused", (json_int_t)stream->refused, "duration_ms",
				   (json_int_t)((stream->ended - stream->began) / MILLISECOND));

	if (stream->receiver >= 0)
		json_object_update_new(result, json_pack("{sI,sI,sI,sI,sI}",
			"received", (json_int_t)arrivals->received,
			"lost", (json_int_t)stream_lost(stream),
			"duplicated", (json_int_t)arrivals->duplicated,
			"reordered", (json_int_t)arrivals->reordered,
			"longest_gap_ms", (json_int_t)(arrivals->longest_gap / MILLISECOND)));
	return result;
}
