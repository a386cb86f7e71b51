// SPDX-License-Identifier: GPL-2.0-only
#include <linux/cpu.h>

#include "link/discovery.h"
#include "link/hello_timer.h"
#include "link/interface.h"
#include "link/neighbor.h"

/*
 * A neighbour's time runs out between two ticks. The clock may say when, once
 * all but part of the last tick have been counted, and unless it shows that this
 * machine has stood still.
 */
static void watch_deadline(struct ftr_instance *ftr, struct ftr_neighbor *neighbor)
{
	unsigned long slack = msecs_to_jiffies(ftr->hello_interval) / 2;

	if (neighbor->heard && neighbor->timeout > 1 && neighbor->missed == neighbor->timeout &&
	    time_before(jiffies, neighbor->deadline + slack)) {
		neighbor->last_chance = true;
		timer_reduce(&ftr->deadline_timer, neighbor->deadline);
	}
}

static void deadline(struct timer_list *timer)
{
	struct ftr_instance *ftr = container_of(timer, struct ftr_instance, deadline_timer);
	struct ftr_neighbor *neighbor;
	unsigned int bucket;

	ftr_ports_lock(ftr);
	hash_for_each(ftr->neighbors, bucket, neighbor, by_key) {
		if (!neighbor->last_chance)
			continue;
		if (time_before(jiffies, neighbor->deadline))
			timer_reduce(timer, neighbor->deadline);
		else
			ftr_neighbor_give_up(neighbor);
	}
	ftr_ports_unlock(ftr);
}

static void tick(struct timer_list *timer)
{
	struct ftr_instance *ftr = container_of(timer, struct ftr_instance, hello_timer);
	struct ftr_interface *interface;
	struct ftr_neighbor *neighbor;
	unsigned int bucket;

	ftr_ports_lock(ftr);
	ftr->hello_ticks++;
	list_for_each_entry(interface, &ftr->interfaces, list) {
		ftr_interface_check_carrier(interface);
		ftr_discovery_tick(interface);
	}
	hash_for_each(ftr->neighbors, bucket, neighbor, by_key) {
		ftr_neighbor_tick(neighbor);
		watch_deadline(ftr, neighbor);
	}
	/* From now, not from when it was due: ticks that were missed are not made up. */
	mod_timer(timer, jiffies + msecs_to_jiffies(ftr->hello_interval));
	ftr_ports_unlock(ftr);
}

void ftr_hello_timer_init(struct ftr_instance *ftr)
{
	__skb_queue_head_init(&ftr->hellos);
	ftr->hello_interval = FTR_HELLO_INTERVAL_MS;
	ftr->hello_multiplier = FTR_HELLO_MULTIPLIER;
	timer_setup(&ftr->hello_timer, tick, TIMER_PINNED);
	timer_setup(&ftr->deadline_timer, deadline, TIMER_PINNED);
}

/* Each timer starts itself, and the first starts the second. */
void ftr_hello_timer_stop(struct ftr_instance *ftr)
{
	timer_delete_sync(&ftr->hello_timer);
	timer_delete_sync(&ftr->deadline_timer);
}

void ftr_hello_timer_start(struct ftr_instance *ftr, unsigned int interval, unsigned int multiplier)
{
	struct ftr_neighbor *neighbor;
	unsigned int before = ftr->hello_interval, bucket;

	ASSERT_RTNL();
	ftr_hello_timer_stop(ftr);
	ftr_ports_lock(ftr);
	ftr->hello_interval = interval;
	ftr->hello_multiplier = multiplier;
	hash_for_each(ftr->neighbors, bucket, neighbor, by_key) {
		/* It must know of a slower pace before that begins. */
		if (neighbor->heard)
			ftr_hello_neighbor(neighbor);
		neighbor->timeout = DIV_ROUND_UP(neighbor->timeout * before, interval);
		neighbor->missed = 0;
		neighbor->unaddressed = 0;
		neighbor->last_chance = false;
	}
	ftr_ports_unlock(ftr);

	/* The nodes of one machine tick on one CPU: if that is starved, they all stand still. */
	cpus_read_lock();
	ftr->hello_timer.expires = jiffies + msecs_to_jiffies(ftr->hello_interval);
	add_timer_on(&ftr->hello_timer, cpumask_first(cpu_online_mask));
	cpus_read_unlock();
}
