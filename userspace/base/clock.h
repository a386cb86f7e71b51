/* SPDX-License-Identifier: GPL-2.0-only */
/* These helpers use the monotonic clock. Times are in microseconds unless the name ends in _ns. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <errno.h>
#include <time.h>

#include "core/env.h"

#define MILLISECOND	1000ULL
#define SECOND		1000000ULL

static inline u64 clock_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * SECOND * 1000 + now.tv_nsec;
}

static inline u64 clock_now(void)
{
	return clock_now_ns() / 1000;
}

static inline struct timespec clock_timespec(u64 time)
{
	return (struct timespec){ .tv_sec = time / SECOND, .tv_nsec = time % SECOND * 1000 };
}

static inline void clock_sleep_until(u64 time)
{
	struct timespec until = clock_timespec(time);

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		;
}

static inline void clock_sleep(u64 span)
{
	clock_sleep_until(clock_now() + span);
}

#endif
