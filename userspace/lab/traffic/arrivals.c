// SPDX-License-Identifier: GPL-2.0-only
#include "lab/traffic/arrivals.h"

void arrivals_mark(struct arrivals *arrivals, u64 now)
{
	if (arrivals->last && now > arrivals->last + arrivals->longest_gap)
		arrivals->longest_gap = now - arrivals->last;
	arrivals->last = now;
}

bool arrivals_add(struct arrivals *arrivals, u32 number, u64 now)
{
	u8 bit = 1 << number % 8;

	while (arrivals->seen.len <= number / 8)
		put_u8(&arrivals->seen, 0);
	if (arrivals->seen.data[number / 8] & bit) {
		arrivals->duplicated++;
		return false;
	}
	arrivals->seen.data[number / 8] |= bit;
	arrivals->received++;
	if (number < arrivals->end)
		arrivals->reordered++;
	else
		arrivals->end = number + 1;
	arrivals_mark(arrivals, now);
	return true;
}

void arrivals_free(struct arrivals *arrivals)
{
	buffer_free(&arrivals->seen);
}
