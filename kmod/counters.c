// SPDX-License-Identifier: GPL-2.0-only
#include "counters.h"

#define CREATE_TRACE_POINTS
#include "tracepoints.h"

#define NAME(id, name, ...) [FTR_C_##id] = (name),
#define REASON(id, name, reason) [FTR_C_##id] = SKB_DROP_REASON_##reason,

static const char *const names[FTR_COUNTERS] = { FTR_TALLIES(NAME) FTR_DROPS(NAME) };
static const enum skb_drop_reason reasons[FTR_COUNTERS] = { FTR_DROPS(REASON) };

const char *ftr_counter_name(enum ftr_counter counter)
{
	return names[counter];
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
	trace_ftroute_drop(ftr, skb, names[cause]);
	kfree_skb_reason(skb, reasons[cause]);
}
