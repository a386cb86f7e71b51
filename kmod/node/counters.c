// SPDX-License-Identifier: GPL-2.0-only
#include "node/counters.h"

#define CREATE_TRACE_POINTS
#include "node/tracepoints.h"

#define TALLY(id, name) \
	[FTR_C_##id] = { name },
#define DROP(id, name, reason) \
	[FTR_C_##id] = { name, SKB_DROP_REASON_##reason },

static const struct {
	const char *name;
	enum skb_drop_reason reason;
} counters[FTR_COUNTERS] = { FTR_TALLIES(TALLY) FTR_DROPS(DROP) };

const char *ftr_counter_name(enum ftr_counter counter)
{
	return counters[counter].name;
}

u64 ftr_counter_read(const struct ftr_instance *ftr, enum ftr_counter counter)
{
	u64 sum = 0;
	int i;

	for_each_possible_cpu(i) {
		const struct ftr_cpu *cpu = per_cpu_ptr(ftr->cpu, i);
		unsigned int start;
		u64 value;

		do {
			start = u64_stats_fetch_begin(&cpu->sync);
			value = u64_stats_read(&cpu->counters[counter]);
		} while (u64_stats_fetch_retry(&cpu->sync, start));
		sum += value;
	}
	return sum;
}

void ftr_drop(const struct ftr_instance *ftr, struct sk_buff *skb, enum ftr_counter cause)
{
	ftr_count(ftr, cause);
	trace_ftroute_drop(ftr, skb, counters[cause].name);
	kfree_skb_reason(skb, counters[cause].reason);
}
