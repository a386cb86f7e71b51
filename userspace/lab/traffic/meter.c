// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/memory.h"
#include "lab/traffic/meter.h"

#define FIRST_CAPACITY 64

struct packet_record {
	u64 sent;
	u32 latency;
	bool arrived;
	bool reordered;
};

/* The last period that starts at or before @time. */
static struct impact *impact_at(const struct timeline *timeline, u64 time)
{
	u32 low = 0, high = timeline->impact_count;

	while (high - low > 1) {
		u32 middle = (low + high) / 2;

		if (timeline->impacts[middle].start <= time)
			low = middle;
		else
			high = middle;
	}
	return &timeline->impacts[low];
}

static struct sample *sample_at(const struct meter *meter, u64 time)
{
	const struct timeline *timeline = meter->timeline;

	return &meter->series[min_t(u64, time / timeline->interval, timeline->sample_count - 1)];
}

static struct packet_record *record_of(const struct meter *meter, u32 number)
{
	return &meter->ring[number & (meter->capacity - 1)];
}

static void log_packet(const struct meter *meter, const struct packet_record *record)
{
	FILE *file = meter->timeline->packets;

	fprintf(file, "%u,%u,%.6f,", meter->stream, meter->oldest, (double)record->sent / SECOND);
	if (record->arrived)
		fprintf(file, "%.3f", (double)record->latency / MILLISECOND);
	fprintf(file, ",%d\n", record->reordered);
}

/*
 * An event also kills packets that were sent before it and are still on their way. So a run of
 * lost packets is blamed on the period in which its first packet should have arrived.
 */
static void retire_oldest(struct meter *meter)
{
	const struct packet_record *record = record_of(meter, meter->oldest);

	if (record->arrived) {
		meter->retired_latency = record->latency;
		meter->outage = NULL;
	} else {
		if (!meter->outage)
			meter->outage = impact_at(meter->timeline,
						  record->sent + meter->retired_latency);
		meter->outage->lost++;
	}
	if (meter->series) {
		struct sample *sample = sample_at(meter, record->sent);

		sample->sent++;
		sample->lost += !record->arrived;
		sample->reordered += record->reordered;
		if (record->arrived) {
			sample->bytes += meter->size;
			tally_add(&sample->latency, record->latency);
		}
	}
	if (meter->timeline->packets)
		log_packet(meter, record);
	meter->oldest++;
}

static void grow_ring(struct meter *meter)
{
	struct meter old = *meter;

	meter->capacity = 2 * old.capacity ?: FIRST_CAPACITY;
	meter->ring = xcalloc(meter->capacity, sizeof(*meter->ring));
	for (u32 number = old.oldest; number < old.next; number++)
		*record_of(meter, number) = *record_of(&old, number);
	free(old.ring);
}

void meter_sent(struct meter *meter, u64 now)
{
	if (!meter->timeline)
		return;
	now -= meter->timeline->origin;
	while (meter->oldest < meter->next) {
		const struct packet_record *record = record_of(meter, meter->oldest);

		if (!record->arrived && now - record->sent < METER_HORIZON_SECONDS * SECOND)
			break;
		retire_oldest(meter);
	}
	if (meter->next - meter->oldest == meter->capacity)
		grow_ring(meter);
	*record_of(meter, meter->next++) = (struct packet_record){ .sent = now };
}

void meter_arrived(struct meter *meter, u32 number, u64 now, bool reordered)
{
	struct packet_record *record;
	struct impact *impact;
	u64 latency;

	if (number < meter->oldest || number >= meter->next)
		return;
	now -= meter->timeline->origin;
	record = record_of(meter, number);
	latency = now - record->sent;
	*record = (struct packet_record){ record->sent, latency, true, reordered };

	if (!meter->latency.count) {
		meter->least_latency = latency;
		meter->last_latency = latency;
	}
	impact = impact_at(meter->timeline, now);
	if (impact != meter->current) {
		meter->current = impact;
		meter->baseline = meter->last_latency;
	}
	impact->reordered += reordered;
	if (latency > meter->baseline + impact->added_latency)
		impact->added_latency = latency - meter->baseline;
	tally_add(&meter->latency, latency);
	meter->least_latency = min_t(u64, meter->least_latency, latency);
	meter->last_latency = latency;
}

void meter_bytes(struct meter *meter, u64 bytes, u64 now)
{
	if (meter->series && now - meter->timeline->origin < meter->timeline->end)
		sample_at(meter, now - meter->timeline->origin)->bytes += bytes;
}

/* A pause may begin just before the event that prolongs it, so it is dated when it is overdue. */
void meter_gap(struct meter *meter, u64 from, u64 to)
{
	struct impact *impact;

	if (!meter->timeline || to <= from)
		return;
	impact = impact_at(meter->timeline,
			   min_t(u64, to, from + meter->slack) - meter->timeline->origin);
	impact->gap = max_t(u64, impact->gap, to - from);
}

void meter_finish(struct meter *meter)
{
	while (meter->oldest < meter->next)
		retire_oldest(meter);
	free(meter->ring);
	meter->ring = NULL;
}
