// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: link-latency
 *
 * Wakes up at short intervals with real-time priority until it gets SIGTERM, and
 * then prints the longest delay of a wake-up in microseconds. On one CPU and a
 * preemptible kernel, that is the longest time spent under a spinlock or in a
 * softirq, less at most one interval. It prints "ready" once it is measuring.
 */
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <time.h>

#define INTERVAL_US 200

static long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

int main(void)
{
	const struct timespec interval = { .tv_nsec = INTERVAL_US * 1000L };
	const struct sched_param priority = { .sched_priority = 90 };
	long long longest = 0;
	sigset_t stop;

	if (mlockall(MCL_CURRENT | MCL_FUTURE) || sched_setscheduler(0, SCHED_FIFO, &priority)) {
		perror("link-latency");
		return 1;
	}
	sigemptyset(&stop);
	sigaddset(&stop, SIGTERM);
	sigprocmask(SIG_BLOCK, &stop, NULL);
	puts("ready");
	fflush(stdout);
	for (;;) {
		long long due = now_us() + INTERVAL_US, delay;

		if (sigtimedwait(&stop, NULL, &interval) == SIGTERM)
			break;
		delay = now_us() - due;
		if (delay > longest)
			longest = delay;
	}
	printf("%lld\n", longest);
	return 0;
}
