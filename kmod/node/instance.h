/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The node of one network namespace. It is the private part of ftr0, and lives
 * exactly as long as that device is registered.
 *
 * Locks, outermost first:
 *
 *   upload_lock       a namespace's unfinished uploads; never held with another
 *   RTNL              which instances, generations and interfaces there are
 *   port_lock         neighbours, the state of interfaces, and the binding of ports
 *   poller.lock       the health of one neighbour's link; it may nest in port_lock
 *   source_lock       the sources and their held packets
 *   ratelimit.lock    the credit for reports
 *   traceroutes.lock  the requests that wait for a trace
 *
 * The other spinlocks never nest. Netlink events are sent under port_lock and
 * source_lock, but no packet is. The packet paths run with bottom halves off,
 * which is their RCU read-side section. A transit hop, a delivery and a cached
 * route take no lock, except that one packet in a jiffy tries poller.lock, and
 * that a twin's delivery locks its window.
 */
#ifndef FTR_NODE_INSTANCE_H
#define FTR_NODE_INSTANCE_H

#include <linux/hashtable.h>
#include <linux/netdevice.h>
#include <linux/ratelimit.h>
#include <linux/rtnetlink.h>
#include <linux/timer.h>
#include <linux/workqueue.h>
#include <net/netns/generic.h>

#define FTR_GENERATIONS 2

struct ftr_batch;
struct ftr_cpu;
struct ftr_generation;
struct ftr_reassembly;

/* The credit for reports and fetches; see datapath/ratelimit.h. */
struct ftr_ratelimit {
	spinlock_t lock;	/* guards the rest; nothing is taken under it */
	long credit;		/* in packets times HZ */
	unsigned long credited;	/* jiffies */
	struct ftr_recent_report {
		u64 signature;
		unsigned long sent;
	} recent[64];
};

/* Netlink requests that wait for a traced packet to come back. */
struct ftr_traceroutes {
	spinlock_t lock;	/* guards the rest; nothing is taken under it */
	unsigned int next;	/* the entry to overwrite, which is the oldest */
	struct ftr_traceroute {
		__be32 cookie;	/* 0 once it is answered */
		u32 portid;
		u32 sequence;
		ktime_t sent;
	} waiting[64];
};

/* Each task of the link layer is on one of these lists; see link/task.h. */
struct ftr_tasks {
	struct list_head urgent;	/* something has changed */
	struct list_head due;		/* a timer has fired */
	struct list_head timed;		/* waiting for @timer */
	struct list_head idle;		/* waiting for the next tick */
	struct timer_list timer;
	struct work_struct work;
};

struct ftr_instance {
	/*
	 * Written under RTNL, the slots under port_lock as well. A generation keeps
	 * its slot when it is activated, so no packet can miss it. @active may be NULL.
	 */
	struct ftr_generation __rcu *generations[FTR_GENERATIONS];
	struct ftr_generation __rcu *active;
	struct ftr_cpu __percpu *cpu;
	struct net_device *dev;
	rx_handler_func_t *receive;		/* the data path's, for the link layer to install */

	/* Guards what follows, to the next gap. @interfaces and the timings need RTNL too. */
	spinlock_t port_lock ____cacheline_aligned_in_smp;
	struct list_head interfaces;
	DECLARE_HASHTABLE(neighbors, 8);	/* by key and interface */
	struct ftr_tasks tasks;
	struct sk_buff_head hellos;		/* to send once the lock is dropped */
	unsigned int hello_interval;		/* ms */
	unsigned int hello_multiplier;
	unsigned int hello_ticks;
	bool polls;
	bool drained;				/* it changes under RTNL as well */
	struct ratelimit_state log_limit;

	struct timer_list hello_timer;		/* rearms itself; started and stopped under RTNL */
	bool recheck;				/* under RTNL; see link/notifier.c */

	/* Guards what follows, to the next gap, and serialises the calls into either source. */
	spinlock_t source_lock ____cacheline_aligned_in_smp;
	struct ftr_batch *batch;		/* of whoever holds the lock */
	unsigned int held_packets;
	unsigned int held_bytes;
	struct timer_list source_timer;

	u32 fragment_labels[256] ____cacheline_aligned_in_smp;	/* see datapath/flow_label.c */
	struct ftr_ratelimit ratelimit;
	struct ftr_traceroutes traceroutes;
	struct ftr_reassembly *reassembly;	/* see datapath/reassembly.h */
	struct list_head list;			/* of all instances, under RTNL */
};

/* The state of a namespace, which exists even if no node is loaded. */
struct ftr_net {
	/* Written under RTNL. Without it, use smp_load_acquire() under rcu_read_lock_bh(). */
	struct ftr_instance *instance;
	unsigned int changes;		/* under RTNL; lets a dump see that it was interrupted */
	struct mutex upload_lock;	/* guards @uploads, their contents and @upload_bytes */
	struct list_head uploads;
	size_t upload_bytes;
	struct ftr_streams *streams;	/* set once; see datapath/dedup.c */
};

extern unsigned int ftr_net_id;

static inline struct ftr_net *ftr_net(const struct net *net)
{
	return net_generic(net, ftr_net_id);
}

/* The generation in @slot or NULL, for a holder of RTNL or a packet path. */
static inline struct ftr_generation *ftr_slot(const struct ftr_instance *ftr, unsigned int slot)
{
	return rcu_dereference_bh_check(ftr->generations[slot], lockdep_rtnl_is_held());
}

static inline struct ftr_generation *ftr_active(const struct ftr_instance *ftr)
{
	return rcu_dereference_bh_check(ftr->active, lockdep_rtnl_is_held());
}

/* The first generation at or after *@slot, or NULL. */
static inline struct ftr_generation *ftr_next_loaded(const struct ftr_instance *ftr,
						     unsigned int *slot)
{
	for (; *slot < FTR_GENERATIONS; ++*slot) {
		struct ftr_generation *gen = ftr_slot(ftr, *slot);

		if (gen)
			return gen;
	}
	return NULL;
}

/* Returns either generation, for what they have in common: the node's name and key. */
static inline struct ftr_generation *ftr_any_generation(const struct ftr_instance *ftr)
{
	return ftr_slot(ftr, 0) ?: ftr_slot(ftr, 1);
}

#define ftr_for_each_generation(gen, ftr) \
	for (unsigned int slot_ = 0; ((gen) = ftr_next_loaded(ftr, &slot_)); slot_++)

#endif
