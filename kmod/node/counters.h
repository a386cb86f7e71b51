/* SPDX-License-Identifier: GPL-2.0-only */
/* Counters, and the one way to drop a packet. docs/counters.md says what each means. */
#ifndef FTR_NODE_COUNTERS_H
#define FTR_NODE_COUNTERS_H

#include <linux/u64_stats_sync.h>

#include "node/instance.h"

/*
 * Each cause has a name, and the closest of the stack's drop reasons. The causes up to
 * DROP_HOLD_EXPIRED occur only at a source, and their sum is ftr0's tx_dropped.
 */
#define FTR_DROPS(X)							\
	X(DROP_NOT_IP, "drop_not_ip", UNHANDLED_PROTO)			\
	X(DROP_NO_PEER, "drop_no_peer", IP_OUTNOROUTES)			\
	X(DROP_LOOP, "drop_loop", IP_OUTNOROUTES)			\
	X(DROP_UNREACHABLE, "drop_unreachable", IP_OUTNOROUTES)		\
	X(DROP_UNDECIDED, "drop_undecided", IP_OUTNOROUTES)		\
	X(DROP_ATTEMPTS, "drop_attempts", IP_OUTNOROUTES)		\
	X(DROP_HOLD_FULL, "drop_hold_full", NEIGH_QUEUEFULL)		\
	X(DROP_HOLD_EXPIRED, "drop_hold_expired", NEIGH_FAILED)		\
	X(DROP_TOO_BIG, "drop_too_big", PKT_TOO_BIG)			\
	X(DROP_OTHER_HOST, "drop_other_host", OTHERHOST)		\
	X(DROP_STRANGER, "drop_stranger", IP_RPFILTER)			\
	X(DROP_TRUNCATED, "drop_truncated", PKT_TOO_SMALL)		\
	X(DROP_VERSION, "drop_version", IP_INHDR)			\
	X(DROP_MALFORMED, "drop_malformed", IP_INHDR)			\
	X(DROP_BAD_HELLO, "drop_bad_hello", IP_INHDR)			\
	X(DROP_NO_GENERATION, "drop_no_generation", IP_INNOROUTES)	\
	X(DROP_NO_TREE, "drop_no_tree", IP_INNOROUTES)			\
	X(DROP_BUDGET, "drop_budget", IP_INHDR)				\
	X(DROP_NO_WAY_BACK, "drop_no_way_back", IP_INNOROUTES)		\
	X(DROP_MISROUTED, "drop_misrouted", IP_INADDRERRORS)		\
	X(DROP_NO_LABEL, "drop_no_label", IP_INNOROUTES)		\
	X(DROP_UNEXPECTED, "drop_unexpected", NO_SOCKET)		\
	X(DROP_CONGESTED, "drop_congested", QDISC_DROP)			\
	X(DROP_TRANSMIT, "drop_transmit", QDISC_DROP)			\
	X(DROP_DEVICE_DOWN, "drop_device_down", DEV_READY)		\
	X(DROP_NO_MEMORY, "drop_no_memory", NOMEM)			\
	X(DROP_REASSEMBLY, "drop_reassembly", NOT_SPECIFIED)

#define FTR_TALLIES(X)					\
	X(SENT, "sent")					\
	X(SENT_BYTES, "sent_bytes")			\
	X(DELIVERED, "delivered")			\
	X(DELIVERED_BYTES, "delivered_bytes")		\
	X(FORWARDED, "forwarded")			\
	X(TURNED, "turned")				\
	X(RETURNED, "returned")				\
	X(HELD, "held")					\
	X(RESENT, "resent")				\
	X(REPORTS_SENT, "reports_sent")			\
	X(REPORTS_RECEIVED, "reports_received")		\
	X(REPORTS_SPLIT, "reports_split")		\
	X(REPORTS_SUPPRESSED, "reports_suppressed")	\
	X(REPORTS_LIMITED, "reports_limited")		\
	X(FETCHES_SENT, "fetches_sent")			\
	X(FETCHES_SERVED, "fetches_served")		\
	X(PROBES_SENT, "probes_sent")			\
	X(PROBES_RETURNED, "probes_returned")		\
	X(HELLOS_SENT, "hellos_sent")			\
	X(HELLOS_RECEIVED, "hellos_received")		\
	X(FRAGMENTED, "fragmented")			\
	X(REASSEMBLED, "reassembled")			\
	X(REPAIRED, "repaired")				\
	X(REPAIRS_BLOCKED, "repairs_blocked")		\
	X(REHASHED, "rehashed")				\
	X(NOTICES_SENT, "notices_sent")			\
	X(NOTICES_RECEIVED, "notices_received")		\
	X(ANSWERS_SENT, "answers_sent")			\
	X(ANSWERS_RECEIVED, "answers_received")		\
	X(TESTS_SENT, "tests_sent")			\
	X(SUSPICIONS, "suspicions")			\
	X(DECLINED, "declined")				\
	X(TWINS_SENT, "twins_sent")			\
	X(TWINS_DISCARDED, "twins_discarded")		\
	X(TWINS_LATE, "twins_late")			\
	X(TWINS_UNCHECKED, "twins_unchecked")

#define FTR_COUNTER_ID(id, ...) FTR_C_##id,

enum ftr_counter {
	FTR_TALLIES(FTR_COUNTER_ID)
	FTR_DROPS(FTR_COUNTER_ID)
	FTR_COUNTERS
};

/* For functions that return the cause of a drop: no cause has this value. */
#define FTR_NO_DROP ((enum ftr_counter)0)

/* Touched only by its own CPU, with bottom halves off. */
struct ftr_cpu {
	u64_stats_t counters[FTR_COUNTERS];
	struct u64_stats_sync sync;
	bool in_port;		/* a packet from ftr0 is being handed to a port */
};

static inline void ftr_count_many(const struct ftr_instance *ftr, enum ftr_counter counter,
				  unsigned int amount)
{
	struct ftr_cpu *cpu = this_cpu_ptr(ftr->cpu);

	u64_stats_update_begin(&cpu->sync);
	u64_stats_add(&cpu->counters[counter], amount);
	u64_stats_update_end(&cpu->sync);
}

static inline void ftr_count(const struct ftr_instance *ftr, enum ftr_counter counter)
{
	ftr_count_many(ftr, counter, 1);
}

u64 ftr_counter_read(const struct ftr_instance *ftr, enum ftr_counter counter);
const char *ftr_counter_name(enum ftr_counter counter);

/* Counts, traces and frees @skb. */
void ftr_drop(const struct ftr_instance *ftr, struct sk_buff *skb, enum ftr_counter cause);

#endif
