// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: send-cost FROM [TO] <ADDRESSES
 *
 * Sends small UDP packets from the namespace FROM to the IPv6 addresses in turn,
 * and prints the median nanoseconds of a send. Over veth a packet has made its
 * whole way before the call returns; the median leaves out timers that cut in.
 * With TO, every packet must arrive in that namespace.
 */
#include <errno.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/memory.h"
#include "lab/system/endpoint.h"

#define PORT		7127
#define SAMPLES		2001
#define PAYLOAD_BYTES	64

struct run {
	union endpoint *targets;
	size_t target_count;
	int sender;
	int receiver;		/* or -1 */
};

/* Returns the time taken, or -1 if the packet was lost. */
static long send_one(const struct run *run, size_t index)
{
	const union endpoint *target = &run->targets[index % run->target_count];
	char payload[PAYLOAD_BYTES] = {};
	long start = clock_now_ns(), taken;
	bool sent = sendto(run->sender, payload, sizeof(payload), 0, &target->any,
			   sizeof(target->v6)) > 0;

	taken = clock_now_ns() - start;
	if (run->receiver < 0)
		return sent || errno == ENOBUFS ? taken : -1;
	return recv(run->receiver, payload, sizeof(payload), 0) > 0 ? taken : -1;
}

static int compare_times(const void *a, const void *b)
{
	return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

static int measure(const struct run *run)
{
	long times[SAMPLES];

	/* The first packets resolve neighbours and make routes. */
	for (size_t i = 0; i < run->target_count + 100; i++)
		if (send_one(run, i) < 0)
			clock_sleep(10 * MILLISECOND);
	while (run->receiver >= 0 && recv(run->receiver, times, sizeof(times), 0) > 0)
		;
	for (size_t i = 0; i < SAMPLES; i++) {
		times[i] = send_one(run, i * (1 + run->target_count / SAMPLES));
		if (times[i] < 0)
			return fail(STATUS_NO, "packet %zu was lost", i);
	}
	qsort(times, SAMPLES, sizeof(*times), compare_times);
	printf("%ld\n", times[SAMPLES / 2]);
	return 0;
}

static int prepare(struct run *run, const char *from, const char *to)
{
	union endpoint any;
	char address[64];
	int status = 0;

	while (!status && scanf("%63s", address) == 1)
		status = endpoint_parse(address, PORT, array_push(run->targets, run->target_count));
	if (!status && !run->target_count)
		return fail(STATUS_INPUT, "no address on standard input");
	status = status ?: endpoint_open(from, AF_INET6, &run->sender);
	if (status || !to)
		return status;
	return endpoint_open(to, AF_INET6, &run->receiver) ?: endpoint_parse("::", PORT, &any) ?:
	       endpoint_bind(run->receiver, &any);
}

int main(int argc, char **argv)
{
	struct run run = { .receiver = -1 };
	int status = argc == 2 || argc == 3 ? prepare(&run, argv[1], argv[2]) ?: measure(&run) :
		     fail(STATUS_INPUT, "usage: send-cost FROM [TO] <ADDRESSES");

	if (status)
		fprintf(stderr, "send-cost: %s\n", error_message());
	free(run.targets);
	return status;
}
