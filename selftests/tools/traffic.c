// SPDX-License-Identifier: GPL-2.0-only
/* Sends and checks test traffic: numbered UDP packets, or TCP that is compared byte for byte. */
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/command.h"
#include "base/json.h"
#include "base/memory.h"
#include "core/hash.h"
#include "lab/system/netns.h"
#include "lab/traffic/stream.h"

#define DEFAULT_PORT	7126
#define BLOCK_BYTES	65536
#define CYCLE_BYTES	1000003		/* a prime, so that no misplaced segment fits */

struct traffic {
	const struct args *args;
	union endpoint to;
	bool sends;
	bool receives;
	int stop;		/* readable after a signal */
	u64 rate;
	u64 count;

	int sender;		/* the rest is for TCP */
	int listener;
	u8 *cycle;		/* the bytes to send, with a block more than a cycle */
	u64 sent;
	u64 received;
	u64 longest_gap;
	bool damaged;
	int receive_error;
};

static int refuse(const char *verb)
{
	return fail(STATUS_SYSTEM, "cannot %s: %s", verb, strerror(errno));
}

static int announce(const struct traffic *traffic)
{
	const char *path = args_text(traffic->args, "--ready");
	int fd = path ? creat(path, 0644) : 0;

	return path && (fd < 0 || close(fd)) ? refuse("create the file of --ready") : 0;
}

static int run_udp(struct traffic *traffic)
{
	struct stream stream = STREAM_DEFAULTS;
	u64 size = stream.size;
	int status;

	status = args_number(traffic->args, "--size", STREAM_MIN_SIZE, STREAM_MAX_SIZE, &size);
	stream.to = traffic->to;
	stream.size = size;
	stream.rate = traffic->rate ?: stream.rate;
	stream.count = min_t(u64, traffic->count, stream.count);
	if (!status && traffic->receives)
		status = stream_listen(&stream, args_text(traffic->args, "--to"));
	if (!status && traffic->sends)
		status = stream_connect(&stream, args_text(traffic->args, "--from"));
	status = status ?: announce(traffic) ?: streams_run(&stream, 1, traffic->stop);
	if (!status)
		json_print_line(stream_json(&stream));
	stream_close(&stream);
	return status;
}

static void *receive_tcp(void *context)
{
	struct traffic *traffic = context;
	int fd = accept(traffic->listener, NULL, NULL);
	u8 *block = xcalloc(BLOCK_BYTES, 1);
	u64 last = clock_now();
	ssize_t len = -1;

	while (fd >= 0 && (len = read(fd, block, BLOCK_BYTES)) > 0) {
		u64 now = clock_now();

		if (memcmp(block, traffic->cycle + traffic->received % CYCLE_BYTES, len))
			traffic->damaged = true;
		traffic->received += len;
		traffic->longest_gap = max_t(u64, traffic->longest_gap, now - last);
		last = now;
	}
	traffic->receive_error = len < 0 ? errno : 0;
	if (fd >= 0)
		close(fd);
	free(block);
	return NULL;
}

static int send_tcp(struct traffic *traffic)
{
	struct pollfd stop = { .fd = traffic->stop, .events = POLLIN };
	u64 began = clock_now();
	char end;

	while (traffic->sent < traffic->count && !poll(&stop, 1, 0)) {
		ssize_t len = send(traffic->sender, traffic->cycle + traffic->sent % CYCLE_BYTES,
				   min_t(u64, BLOCK_BYTES, traffic->count - traffic->sent),
				   MSG_NOSIGNAL);

		if (len < 0)
			return refuse("send");
		traffic->sent += len;
		if (traffic->rate)
			clock_sleep_until(began + traffic->sent * MILLISECOND / traffic->rate);
	}
	/* The receiver closes once it has read everything. */
	if (shutdown(traffic->sender, SHUT_WR) || read(traffic->sender, &end, 1))
		return refuse("finish");
	return 0;
}

static int open_tcp(struct traffic *traffic)
{
	int family = traffic->to.any.sa_family, status, on = 1;

	if (traffic->receives) {
		status = netns_socket(args_text(traffic->args, "--to"), family, SOCK_STREAM,
				      &traffic->listener);
		if (status)
			return status;
		setsockopt(traffic->listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
		status = endpoint_bind(traffic->listener, &traffic->to);
		if (status || listen(traffic->listener, 1))
			return status ?: refuse("listen");
	}
	if (!traffic->sends)
		return 0;
	status = netns_socket(args_text(traffic->args, "--from"), family, SOCK_STREAM,
			      &traffic->sender);
	if (!status && connect(traffic->sender, &traffic->to.any, sizeof(traffic->to)))
		return refuse("connect");
	return status;
}

static int report_tcp(const struct traffic *traffic, u64 duration)
{
	json_t *result = json_pack("{sI}", "duration_ms", (json_int_t)(duration / MILLISECOND));
	bool intact = !traffic->damaged && !traffic->receive_error &&
		      (!traffic->sends || traffic->received == traffic->sent);

	if (traffic->sends)
		json_object_set_new(result, "sent", json_integer(traffic->sent));
	if (traffic->receives)
		json_object_update_new(result, json_pack("{sI,sb,sI}",
			"received", (json_int_t)traffic->received, "intact", intact,
			"longest_gap_ms", (json_int_t)(traffic->longest_gap / MILLISECOND)));
	json_print_line(result);
	return !traffic->receives || intact ? 0 : fail(STATUS_NO, "the transfer is not intact");
}

static int run_tcp(struct traffic *traffic)
{
	static u8 cycle[CYCLE_BYTES + BLOCK_BYTES];
	pthread_t receiver;
	u64 began;
	int status;

	for (size_t i = 0; i < sizeof(cycle); i++)
		cycle[i] = ftr_mix(i % CYCLE_BYTES);
	traffic->cycle = cycle;
	status = open_tcp(traffic) ?: announce(traffic);
	if (status)
		return status;
	began = clock_now();
	if (!traffic->sends) {
		receive_tcp(traffic);
	} else if (!traffic->receives) {
		status = send_tcp(traffic);
	} else {
		errno = pthread_create(&receiver, NULL, receive_tcp, traffic);
		status = errno ? refuse("start a thread") : send_tcp(traffic);
		if (!status)
			pthread_join(receiver, NULL);
	}
	return status ?: report_tcp(traffic, clock_now() - began);
}

/* SIGINT and SIGTERM end the sending. A lone TCP receiver sends nothing, so they kill it. */
static int catch_signals(bool tcp_receiver)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	if (!tcp_receiver)
		sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, SFD_CLOEXEC);
}

static int run(const struct args *args)
{
	static const char *const roles[] = { "both", "send", "receive", NULL };
	static struct traffic traffic = { .count = U64_MAX };
	bool tcp = !strcmp(args->words[0], "tcp");
	u64 port, seconds = 600;
	unsigned int role = 0;
	int status;

	if (!tcp && strcmp(args->words[0], "udp"))
		return fail(STATUS_INPUT, "the protocol is udp or tcp, not '%s'", args->words[0]);
	status = args_choice(args, "--only", roles, &role);
	port = role ? DEFAULT_PORT : 0;
	status = status ?: args_number(args, "--port", 1, U16_MAX, &port) ?:
		 args_number(args, "--rate", 1, STREAM_MAX_RATE, &traffic.rate) ?:
		 args_number(args, "--count", 1, U64_MAX, &traffic.count) ?:
		 args_number(args, "--timeout", 1, U32_MAX, &seconds) ?:
		 endpoint_parse(args->words[1], port, &traffic.to);
	if (status)
		return status;
	traffic.args = args;
	traffic.sends = role != 2;
	traffic.receives = role != 1;
	traffic.stop = catch_signals(tcp && !traffic.sends);
	alarm(seconds);
	return tcp ? run_tcp(&traffic) : run_udp(&traffic);
}

static const struct flag flags[] = {
	{ .name = "--from", .values = "NETNS", .help = "the sender's namespace (default: this)" },
	{ .name = "--to", .values = "NETNS", .help = "the receiver's namespace (default: this)" },
	{ .name = "--only", .values = "send|receive", .help = "the other end runs elsewhere" },
	{ .name = "--port", .values = "N", .help = "default: any, or 7126 with --only" },
	{ .name = "--rate", .values = "N", .help = "UDP packets a second (1000); TCP kB a second" },
	{ .name = "--count", .values = "N", .help = "packets or bytes (default: until SIGTERM)" },
	{ .name = "--size", .values = "BYTES", .help = "of each UDP payload (64)" },
	{ .name = "--ready", .values = "FILE", .help = "create this once the sockets are open" },
	{ .name = "--timeout", .values = "SECONDS", .help = "die after this long (600)" },
	{}
};

static const struct command command = {
	.name = "traffic",
	.operands = "udp|tcp ADDRESS",
	.summary = "Send to ADDRESS, receive there, and print the result as JSON",
	.example = "traffic udp 2001:db8::2 --from a --to b --count 5000",
	.min_words = 2,
	.max_words = 2,
	.flags = { flags },
};

int main(int argc, char **argv)
{
	static struct args args;
	bool help;
	int status = args_parse(&args, &command, argv + (argc > 0), &help);

	if (help)
		command_print_help(&command);
	else if (!status)
		status = run(&args);
	if (status)
		fprintf(stderr, "traffic: %s\n", error_message());
	args_free(&args);
	return status;
}
