// SPDX-License-Identifier: GPL-2.0-only
/*
 * The packets of a check. They go out in batches to a block of destinations, so
 * that senders and receivers both make few system calls.
 */
#include <sys/epoll.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "lab/check/check.h"
#include "lab/system/endpoint.h"

#define BATCH		32
#define WINDOW		512	/* in flight; all namespaces share a backlog of 1,000 packets */
#define QUIET_MS	250	/* after this long with no arrival, the rest count as lost */
#define MAX_ROUNDS	255

struct probe {
	u32 from;
	u32 round;
};

struct sock {
	int fd;			/* -1 if the node lacks its address */
	union endpoint address;
};

struct prober {
	struct check *check;
	struct sock (*socks)[FAMILIES];		/* by node */
	int epoll;
	u32 round;
	u32 in_flight;		/* of those that should arrive */
	u64 missing;
};

static int open_sock(struct prober *prober, u32 node, unsigned int family)
{
	const struct layout *layout = prober->check->layout;
	struct epoll_event event = { .events = EPOLLIN, .data.u32 = node * FAMILIES + family };
	struct sock *sock = &prober->socks[node][family];
	int status;

	sock->address = endpoint_of_node(&layout->graph.nodes[node],
					 family == IPV6 ? AF_INET6 : AF_INET);
	status = endpoint_open(layout->sites[node].netns, sock->address.any.sa_family, &sock->fd);
	if (status)
		return status;
	/* An unloaded node has no address. The check goes on, and reports its pairs. */
	if (endpoint_bind(sock->fd, &sock->address)) {
		error_clear();
		close(sock->fd);
		sock->fd = -1;
	} else if (epoll_ctl(prober->epoll, EPOLL_CTL_ADD, sock->fd, &event)) {
		return fail(STATUS_SYSTEM, "cannot watch a socket: %s", strerror(errno));
	}
	return 0;
}

static void note_arrival(struct prober *prober, const struct probe *probe, u32 to,
			 unsigned int family)
{
	struct pair *pair;

	if (probe->from >= prober->check->layout->graph.node_count || !probe->round ||
	    probe->round > prober->round)
		return;
	pair = check_pair(prober->check, probe->from, to);
	if (pair->arrived[family] == probe->round)
		pair->duplicated[family] = true;
	if (pair->connected && !pair->arrived[family]) {
		prober->missing--;
		prober->in_flight -= !!prober->in_flight;
	}
	pair->arrived[family] = probe->round;
}

static void receive_batch(struct prober *prober, u32 to, unsigned int family)
{
	struct mmsghdr messages[BATCH] = {};
	struct probe probes[BATCH];
	struct iovec parts[BATCH];
	int count;

	for (unsigned int i = 0; i < BATCH; i++) {
		parts[i] = (struct iovec){ &probes[i], sizeof(*probes) };
		messages[i].msg_hdr = (struct msghdr){ .msg_iov = &parts[i], .msg_iovlen = 1 };
	}
	count = recvmmsg(prober->socks[to][family].fd, messages, BATCH, 0, NULL);
	for (int i = 0; i < count; i++)
		if (messages[i].msg_len == sizeof(*probes))
			note_arrival(prober, &probes[i], to, family);
}

/* Returns whether anything came. */
static bool receive(struct prober *prober)
{
	struct epoll_event events[BATCH * FAMILIES];
	int count = epoll_wait(prober->epoll, events, ARRAY_SIZE(events), QUIET_MS);

	for (int i = 0; i < count; i++)
		receive_batch(prober, events[i].data.u32 / FAMILIES, events[i].data.u32 % FAMILIES);
	if (!count)
		prober->in_flight = 0;
	return count;
}

/* Sends to each node of the block that starts at @first, if it still needs a packet. */
static void send_batch(struct prober *prober, u32 from, u32 first, unsigned int family)
{
	u32 end = min_t(u32, first + BATCH, prober->check->layout->graph.node_count);
	struct probe probe = { from, prober->round };
	struct iovec part = { &probe, sizeof(probe) };
	int fd = prober->socks[from][family].fd, count = 0;
	struct mmsghdr messages[BATCH];

	for (u32 to = first; fd >= 0 && to < end; to++) {
		const struct pair *pair = check_pair(prober->check, from, to);
		struct sock *sock = &prober->socks[to][family];

		if (to == from || sock->fd < 0 ||
		    (prober->round > 1 && (!pair->connected || pair->arrived[family])))
			continue;
		messages[count++].msg_hdr = (struct msghdr){
			.msg_name = &sock->address,
			.msg_namelen = sizeof(sock->address),
			.msg_iov = &part,
			.msg_iovlen = 1,
		};
		prober->in_flight += pair->connected;
		prober->check->resent += prober->round > 1;
	}
	/* A packet that the stack refuses is lost like any other. */
	for (int done = 0; done < count;)
		done += max_t(int, sendmmsg(fd, messages + done, count - done, 0), 1);
}

static void run_round(struct prober *prober)
{
	u32 nodes = prober->check->layout->graph.node_count;

	for (u32 first = 0; first < nodes; first += BATCH) {
		for (u32 i = 0; i < nodes * FAMILIES; i++) {
			send_batch(prober, i % nodes, first, i / nodes);
			while (prober->in_flight > WINDOW)
				receive(prober);
		}
	}
	while (receive(prober))
		;
}

int check_delivery(struct check *check)
{
	u32 nodes = check->layout->graph.node_count, opened = 0;
	struct prober prober = {
		.check = check,
		.socks = xcalloc(nodes, sizeof(*prober.socks)),
		.epoll = epoll_create1(EPOLL_CLOEXEC),
		.missing = check->connected * FAMILIES,
	};
	u64 deadline = U64_MAX;
	int status = 0;

	for (; !status && opened < nodes * FAMILIES; opened++)
		status = open_sock(&prober, opened / FAMILIES, opened % FAMILIES);
	while (!status && prober.round++ < MAX_ROUNDS && clock_now() < deadline) {
		u64 before = prober.missing;

		run_round(&prober);
		if (!prober.missing)
			break;
		if (prober.missing < before || prober.round == 1)
			deadline = clock_now() + check->timeout;
	}
	while (opened--)
		if (prober.socks[opened / FAMILIES][opened % FAMILIES].fd >= 0)
			close(prober.socks[opened / FAMILIES][opened % FAMILIES].fd);
	if (prober.epoll >= 0)
		close(prober.epoll);
	free(prober.socks);
	return status;
}
