/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * When a run's packets were lost, late or reordered. All streams of a run share a timeline,
 * and each has a meter that adds to it. Times are in microseconds.
 */
#ifndef LAB_TRAFFIC_METER_H
#define LAB_TRAFFIC_METER_H

#include <stdio.h>

#include "base/tally.h"

/* A packet that takes longer than this appears as lost on the timeline. */
#define METER_HORIZON_SECONDS 10

/* What all streams suffered from one event's time to the next. */
struct impact {
	u64 start;
	u64 lost;		/* in the runs of lost packets that began in this period */
	u64 reordered;
	u64 gap;		/* the longest that began in this period */
	u64 added_latency;	/* the most, over the last packet before this period */
};

/* One interval of a time series. A UDP packet counts in the interval in which it was sent. */
struct sample {
	u32 sent;
	u32 lost;
	u32 reordered;
	u64 bytes;		/* of payload that arrived */
	struct tally latency;
};

struct timeline {
	u64 origin;		/* on the clock; the other times count from here */
	u64 end;
	struct impact *impacts;	/* by start; the first starts at 0 and belongs to no event */
	u32 impact_count;
	u64 interval;
	u32 sample_count;	/* in each series */
	FILE *packets;		/* if not NULL, it gets a line of CSV for each UDP packet */
};

#define PACKETS_HEADER "stream,packet,sent_s,latency_ms,reordered\n"

/* Set the first five members, and zero the rest. Without a timeline it does nothing. */
struct meter {
	struct timeline *timeline;
	struct sample *series;	/* or NULL */
	u32 stream;		/* the number that the file of packets gives it */
	u32 size;		/* of a UDP payload */
	u64 slack;		/* a pause up to this long is normal for the stream */

	struct tally latency;
	u64 least_latency;
	u64 last_latency;	/* of the packet that arrived last */
	u64 baseline;		/* @last_latency as it was when @current began */
	struct impact *current;

	/* The packets from @oldest up to @next, which may still arrive, in a ring. */
	struct packet_record *ring;
	u32 capacity;
	u32 oldest;
	u32 next;
	u64 retired_latency;	/* of the last packet that left the ring and had arrived */
	struct impact *outage;	/* if that was not the very last: where its successors count */
};

/* These take times on the clock. Packets are numbered from 0 in the order of sending. */
void meter_sent(struct meter *meter, u64 now);
void meter_arrived(struct meter *meter, u32 number, u64 now, bool reordered);
void meter_bytes(struct meter *meter, u64 bytes, u64 now);
void meter_gap(struct meter *meter, u64 from, u64 to);

/* Counts the packets that are still missing as lost, and frees the ring. */
void meter_finish(struct meter *meter);

#endif
