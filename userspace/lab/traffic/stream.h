/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Test traffic: paced and numbered UDP packets, or a TCP connection that sends as fast as it can.
 * For UDP one process may be the sender, the receiver or both. For TCP it is both.
 */
#ifndef LAB_TRAFFIC_STREAM_H
#define LAB_TRAFFIC_STREAM_H

#include <jansson.h>

#include "lab/system/endpoint.h"
#include "lab/traffic/arrivals.h"
#include "lab/traffic/meter.h"

#define STREAM_DEFAULT_RATE	1000
#define STREAM_MAX_RATE		1000000
#define STREAM_DEFAULT_SIZE	64
#define STREAM_MIN_SIZE		8
#define STREAM_MAX_SIZE		65507
#define STREAM_MAX_COUNT	(1U << 30)

struct stream {
	union endpoint to;	/* with port 0, the receiver chooses one */
	bool tcp;
	u32 rate;		/* packets a second */
	u32 size;		/* of the UDP payload */
	u32 count;		/* at most so many are sent */
	int sender;		/* sockets; -1 for an end that is elsewhere */
	int receiver;
	u32 sent;		/* if the sender is elsewhere, as far as is known */
	u32 refused;		/* by the sender's own stack; they count as sent and lost */
	u64 due;		/* when the next packet is */
	u64 began;
	u64 ended;		/* 0 while packets are sent */
	u64 bytes;		/* that TCP has delivered */
	u32 retransmitted;	/* TCP segments */
	struct arrivals arrivals;
	struct meter meter;
};

#define STREAM_DEFAULTS ((struct stream){ .rate = STREAM_DEFAULT_RATE,			\
					  .size = STREAM_DEFAULT_SIZE,			\
					  .count = STREAM_MAX_COUNT, .sender = -1, .receiver = -1 })

/* Call these three in this order, and stream_close() in any case. A NULL @netns is this one. */
int stream_listen(struct stream *stream, const char *netns);
int stream_connect(struct stream *stream, const char *netns);
int stream_accept(struct stream *stream);
void stream_close(struct stream *stream);

/* Sends and receives until all streams have sent their count or @stop is readable. */
int streams_run(struct stream *streams, unsigned int count, int stop);

static inline u32 stream_lost(const struct stream *stream)
{
	return stream->sent - stream->arrivals.received;
}

json_t *stream_json(const struct stream *stream);

#endif
