// SPDX-License-Identifier: GPL-2.0-only
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "core/hash.h"
#include "core/source/source.h"
#include "lab/system/netns.h"
#include "lab/traffic/stream.h"

#define MAGIC_DATA	0x46545244
#define MAGIC_END	0x46545245	/* tells a remote receiver how many were sent */
#define END_COPIES	5

/* A sender that is stalled for longer skips packets, since a burst would overflow queues. */
#define CATCH_UP	(50 * MILLISECOND)

/* The wait for duplicates, and for packets that a source may still hold. */
#define LINGER_WHOLE	(100 * MILLISECOND)
#define LINGER_MISSING	(FTR_HOLD_MS * MILLISECOND)

#define CONNECT_TIMEOUT_MS	20000
#define TCP_UNSENT_BYTES	(128 << 10)	/* the most that waits in the sender's socket */

#define EVENTS_AT_ONCE	256
#define STOP_KEY	U32_MAX		/* in epoll; a socket's key is 2 * stream + is_sender */

struct packet {
	__be32 magic;
	__be32 number;
	u8 filler[STREAM_MAX_SIZE - STREAM_MIN_SIZE];
};

static int refuse(const char *verb)
{
	return fail(STATUS_SYSTEM, "cannot %s: %s", verb, strerror(errno));
}

static int open_socket(const struct stream *stream, const char *netns, int *fd)
{
	int family = stream->to.any.sa_family;

	return stream->tcp ? netns_socket(netns, family, SOCK_STREAM | SOCK_NONBLOCK, fd) :
			     endpoint_open(netns, family, fd);
}

int stream_listen(struct stream *stream, const char *netns)
{
	int status = open_socket(stream, netns, &stream->receiver) ?:
		     endpoint_bind(stream->receiver, &stream->to);

	return !status && stream->tcp && listen(stream->receiver, 1) ? refuse("listen") : status;
}

int stream_connect(struct stream *stream, const char *netns)
{
	/* Closing resets the connection, so that what is unsent does not disturb the next run. */
	const struct linger reset = { .l_onoff = 1 };
	const int unsent = TCP_UNSENT_BYTES;
	int status = open_socket(stream, netns, &stream->sender);

	if (status || !stream->tcp)
		return status;
	setsockopt(stream->sender, SOL_SOCKET, SO_LINGER, &reset, sizeof(reset));
	setsockopt(stream->sender, SOL_TCP, TCP_NOTSENT_LOWAT, &unsent, sizeof(unsent));
	if (connect(stream->sender, &stream->to.any, sizeof(stream->to)) && errno != EINPROGRESS)
		return refuse("connect");
	return 0;
}

static void close_socket(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

int stream_accept(struct stream *stream)
{
	/* Of the sender only an error is of interest, which poll() reports unasked. */
	struct pollfd fds[] = { { stream->receiver, POLLIN, 0 }, { stream->sender, 0, 0 } };
	socklen_t len = sizeof(int);
	int fd, error = 0;

	if (!stream->tcp)
		return 0;
	poll(fds, ARRAY_SIZE(fds), CONNECT_TIMEOUT_MS);
	fd = accept4(stream->receiver, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	close_socket(&stream->receiver);
	stream->receiver = fd;
	if (fd >= 0)
		return 0;
	getsockopt(stream->sender, SOL_SOCKET, SO_ERROR, &error, &len);
	errno = error ?: ETIMEDOUT;
	return refuse("connect");
}

void stream_close(struct stream *stream)
{
	close_socket(&stream->sender);
	close_socket(&stream->receiver);
	arrivals_free(&stream->arrivals);
}

/* Notes the pause that ends at @now. */
static void end_gap(struct stream *stream, u64 now)
{
	if (stream->arrivals.last)
		meter_gap(&stream->meter, stream->arrivals.last, now);
	arrivals_mark(&stream->arrivals, now);
}

/* Notes that nothing has come between the last arrival, or else the start, and @now. */
static void end_last_gap(struct stream *stream, u64 now)
{
	stream->arrivals.last = stream->arrivals.last ?: stream->began;
	end_gap(stream, now);
}

static void end_connection(struct stream *stream)
{
	struct tcp_info info;
	socklen_t len = sizeof(info);

	if (!getsockopt(stream->sender, SOL_TCP, TCP_INFO, &info, &len))
		stream->retransmitted = info.tcpi_total_retrans;
	close_socket(&stream->sender);
	close_socket(&stream->receiver);
}

/* A connection that breaks stays closed, so its gap lasts until the end. */
static void serve_connection(struct stream *stream, bool sender, struct packet *buffer)
{
	ssize_t len = sender ? send(stream->sender, buffer, sizeof(*buffer), MSG_NOSIGNAL) :
			       recv(stream->receiver, buffer, sizeof(*buffer), MSG_TRUNC);

	if (len > 0 && !sender) {
		u64 now = clock_now();

		stream->bytes += len;
		meter_bytes(&stream->meter, len, now);
		end_gap(stream, now);
	} else if (!len || (len < 0 && errno != EAGAIN)) {
		end_connection(stream);
	}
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
	if (stream->tcp) {
		end_connection(stream);
		return;
	}
	for (unsigned int i = 0; stream->receiver < 0 && i < END_COPIES; i++)
		transmit(stream, out, MAGIC_END);
}

static void send_if_due(struct stream *stream, struct packet *out, u64 now)
{
	if (stream->sender < 0 || stream->tcp || stream->ended || now < stream->due)
		return;
	now = clock_now();
	meter_sent(&stream->meter, now);
	stream->refused += !transmit(stream, out, MAGIC_DATA);
	stream->due = max_t(u64, stream->due, now - CATCH_UP);
	/* The remainders of the period add up, so any rate is exact. */
	stream->due += (stream->sent + 1) * SECOND / stream->rate -
		       stream->sent * SECOND / stream->rate;
	if (++stream->sent == stream->count)
		stop_sending(stream, out, now);
}

static void note_arrival(struct stream *stream, u32 number)
{
	struct arrivals *arrivals = &stream->arrivals;
	bool reordered = number < arrivals->end;
	u64 now = clock_now(), last;

	/* The first packet's latency is not a gap, but the packets missing before it are. */
	if (!arrivals->last && stream->sender >= 0)
		arrivals->last = now - number * SECOND / stream->rate;
	last = arrivals->last;
	if (arrivals_add(arrivals, number, now)) {
		meter_gap(&stream->meter, last, now);
		meter_arrived(&stream->meter, number, now, reordered);
	}
	stream->sent = max_t(u32, stream->sent, number + 1);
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
		note_arrival(stream, number);
	}
	return true;
}

/* When the stream must next send or, once it has ended, when to stop waiting for packets. */
static u64 next_time(const struct stream *stream)
{
	if (!stream->ended)
		return stream->sender < 0 || stream->tcp ? U64_MAX : stream->due;
	if (stream->receiver < 0)
		return stream->ended;
	return stream->ended + 2 * stream->meter.latency.max +
	       (stream_lost(stream) ? LINGER_MISSING : LINGER_WHOLE);
}

/* Sends what is due, and sets how long to sleep. Returns false when all streams are over. */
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

static int watch(int epoll, int fd, u32 events, u32 key)
{
	struct epoll_event event = { .events = events, .data.u32 = key };

	if (fd >= 0 && epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event))
		return refuse("watch a socket");
	return 0;
}

static int begin(struct stream *streams, unsigned int count, int epoll)
{
	int status = 0;
	u64 now;

	for (u32 i = 0; !status && i < count; i++)
		status = watch(epoll, streams[i].receiver, EPOLLIN, 2 * i) ?:
			 watch(epoll, streams[i].tcp ? streams[i].sender : -1, EPOLLOUT, 2 * i + 1);
	now = clock_now();
	for (u32 i = 0; i < count; i++) {
		streams[i].began = now;
		/* The streams take turns, so that they do not all send at the same instant. */
		streams[i].due = now + i * SECOND / streams[i].rate / count;
	}
	return status;
}

/* Takes all that has come for a UDP stream, before more is sent. */
static void serve(struct stream *stream, bool sender, struct packet *in, const struct packet *out)
{
	if (stream->tcp)
		serve_connection(stream, sender, in);
	else
		while (receive(stream, in, out) && stream->arrivals.end < stream->sent)
			;
}

static void finish(struct stream *stream)
{
	if (stream->tcp || (stream->receiver >= 0 && stream->arrivals.end < stream->sent))
		end_last_gap(stream, stream->ended + stream->meter.last_latency);
	meter_finish(&stream->meter);
}

int streams_run(struct stream *streams, unsigned int count, int stop)
{
	struct packet *in = xcalloc(2, sizeof(*in)), *out = in + 1;
	int epoll = epoll_create1(EPOLL_CLOEXEC), status;
	struct epoll_event events[EVENTS_AT_ONCE];
	struct timespec sleep;

	for (size_t i = 0; i < sizeof(out->filler); i++)
		out->filler[i] = ftr_mix(i);
	status = watch(epoll, stop, EPOLLIN | EPOLLONESHOT, STOP_KEY) ?:
		 begin(streams, count, epoll);
	for (bool stopped = false; !status && advance(streams, count, out, stopped, &sleep);) {
		int ready = epoll_pwait2(epoll, events, EVENTS_AT_ONCE, &sleep, NULL);

		if (ready < 0 && errno != EINTR)
			status = refuse("wait for packets");
		for (int i = 0; i < ready; i++) {
			u32 key = events[i].data.u32;

			if (key == STOP_KEY)
				stopped = true;
			else
				serve(&streams[key / 2], key % 2, in, out);
		}
	}
	for (unsigned int i = 0; i < count; i++)
		finish(&streams[i]);
	close_socket(&epoll);
	free(in);
	return status;
}

static void set_count(json_t *object, const char *key, u64 count)
{
	json_object_set_new(object, key, json_integer((json_int_t)count));
}

json_t *stream_json(const struct stream *stream)
{
	const struct arrivals *arrivals = &stream->arrivals;
	const struct tally *latency = &stream->meter.latency;
	u64 duration = stream->ended - stream->began;
	json_t *result = json_object();

	if (stream->tcp) {
		set_count(result, "bytes", stream->bytes);
		set_count(result, "goodput_bps",
			  (u64)((double)stream->bytes * 8 * SECOND / (double)(duration ?: 1)));
		set_count(result, "retransmitted", stream->retransmitted);
	} else {
		set_count(result, "sent", stream->sent);
		set_count(result, "refused", stream->refused);
	}
	set_count(result, "duration_ms", duration / MILLISECOND);
	if (!stream->tcp && stream->receiver >= 0) {
		set_count(result, "received", arrivals->received);
		set_count(result, "lost", stream_lost(stream));
		set_count(result, "duplicated", arrivals->duplicated);
		set_count(result, "reordered", arrivals->reordered);
	}
	if (stream->tcp || stream->receiver >= 0)
		set_count(result, "longest_gap_ms", arrivals->longest_gap / MILLISECOND);
	if (latency->count) {
		set_count(result, "latency_min_us", stream->meter.least_latency);
		set_count(result, "latency_mean_us", latency->sum / latency->count);
		set_count(result, "latency_max_us", latency->max);
	}
	return result;
}
