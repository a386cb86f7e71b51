// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: anycast-flows ADDRESS READY SENDER RECEIVER...
 *
 * Sends 1,000 UDP packets a second to ADDRESS from the namespace SENDER, over FLOWS flows, and
 * receives them in all the other namespaces. It creates the file READY once each flow has sent one.
 * After SIGTERM it prints how many were lost or duplicated, and how many flows had each history:
 * "aba" went to the first receiver, then to the second, then to the first again.
 */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/json.h"
#include "lab/system/endpoint.h"
#include "lab/system/netns.h"

#define FLOWS		32
#define MOST_RECEIVERS	8
#define MOST_PACKETS	600000
#define DRAIN_MS	300
#define PORT		7127
#define FIRST_RECEIVER	4	/* among the arguments */

struct run {
	union endpoint to;
	int senders[FLOWS];
	int receivers[MOST_RECEIVERS];
	int receiver_count;
	char histories[FLOWS][16];
	bool arrived[MOST_PACKETS];
	int sent;
	int received;
	int duplicated;
};

static sig_atomic_t stopped;

static void stop(int number)
{
	WRITE_ONCE(stopped, 1);
}

static void receive_all(struct run *run)
{
	u32 number;

	for (int i = 0; i < run->receiver_count; i++) {
		while (recv(run->receivers[i], &number, sizeof(number), MSG_DONTWAIT) > 0) {
			char *history = run->histories[number % FLOWS];
			size_t len = strlen(history);

			if (len + 1 < sizeof(run->histories[0]) &&
			    (!len || history[len - 1] != 'a' + i))
				history[len] = (char)('a' + i);
			run->duplicated += run->arrived[number % MOST_PACKETS];
			run->received += !run->arrived[number % MOST_PACKETS];
			run->arrived[number % MOST_PACKETS] = true;
		}
	}
}

/* The ports are fixed, so that each run has the same flows. A receiver needs no address yet. */
static int open_socket(const char *netns, u8 family, u16 port, int *fd)
{
	union endpoint any;

	return endpoint_parse(family == AF_INET ? "0.0.0.0" : "::", port, &any) ?:
	       netns_socket(netns, family, SOCK_DGRAM, fd) ?: endpoint_bind(*fd, &any);
}

static int open_sockets(struct run *run, char **argv)
{
	int status = endpoint_parse(argv[1], PORT, &run->to);
	u8 family = run->to.any.sa_family;

	for (int i = 0; !status && i < FLOWS; i++)
		status = open_socket(argv[3], family, PORT + 1 + i, &run->senders[i]);
	for (int i = 0; !status && i < run->receiver_count; i++)
		status = open_socket(argv[FIRST_RECEIVER + i], family, PORT, &run->receivers[i]);
	return status;
}

static void report(const struct run *run)
{
	json_t *flows = json_object();

	for (int i = 0; i < FLOWS; i++) {
		json_int_t count = json_integer_value(json_object_get(flows, run->histories[i]));

		json_object_set_new(flows, run->histories[i], json_integer(count + 1));
	}
	json_print_line(json_pack("{si si si so}", "sent", run->sent,
				  "lost", run->sent - run->received,
				  "duplicated", run->duplicated, "flows", flows));
}

int main(int argc, char **argv)
{
	static struct run run;
	u64 next = clock_now();

	run.receiver_count = argc - FIRST_RECEIVER;
	if (run.receiver_count < 1 || run.receiver_count > MOST_RECEIVERS ||
	    open_sockets(&run, argv)) {
		fprintf(stderr, "anycast-flows: %s\n", *error_message() ? error_message() : "usage");
		return STATUS_INPUT;
	}
	signal(SIGTERM, stop);
	while (!READ_ONCE(stopped) && run.sent < MOST_PACKETS) {
		sendto(run.senders[run.sent % FLOWS], &run.sent, sizeof(run.sent), MSG_DONTWAIT,
		       &run.to.any, sizeof(run.to));
		if (++run.sent == FLOWS)
			close(creat(argv[2], 0644));
		clock_sleep_until(next += MILLISECOND);
		receive_all(&run);
	}
	for (int ms = 0; ms < DRAIN_MS && run.received < run.sent; ms++) {
		clock_sleep_until(next += MILLISECOND);
		receive_all(&run);
	}
	report(&run);
	return 0;
}
