// SPDX-License-Identifier: GPL-2.0-only
/* Prints the rate of this machine's time stamp counter, which an emulated guest shares. */
#include <stdio.h>

#include "base/clock.h"

#define TRIES	100
#define SPAN	(50 * MILLISECOND)

struct reading {
	u64 time;
	u64 ticks;
};

/* Only x86 can boot the guest, but the other tools are wanted anywhere. */
static u64 ticks_now(void)
{
	u32 low = 0, high = 0;

#ifdef __x86_64__
	__asm__ __volatile__("rdtsc" : "=a" (low), "=d" (high));
#endif
	return (u64)high << 32 | low;
}

/* Both clocks at one moment: the quickest of several tries was not interrupted. */
static struct reading read_clocks(void)
{
	struct reading best = {};
	u64 least = ~0ULL;

	for (int i = 0; i < TRIES; i++) {
		u64 before = ticks_now();
		u64 time = clock_now();
		u64 taken = ticks_now() - before;

		if (taken < least) {
			least = taken;
			best = (struct reading){ time, before };
		}
	}
	return best;
}

int main(void)
{
	struct reading start = read_clocks(), end;

	clock_sleep(SPAN);
	end = read_clocks();
	printf("%.0f\n", 1e3 * (end.ticks - start.ticks) / (end.time - start.time));
	return 0;
}
