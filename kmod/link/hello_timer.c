// SPDX-License-Identifier: GPL-2.0-only
#include <linux/cpu.h>

#include "link/hello_timer.h"
#include "link/neighbor.h"
#include "link/task.h"

static void tick(struct timer_list *timer)
{
	struct ftr_instance *ftr = container_of(timer, struct ftr_instance, hello_timer);

	ftr_ports_lock(ftr);
	ftr_tasks_tick(ftr);
	/* The next tick counts from now, so ticks that were missed are not made up. */
	mod_timer(timer, jiffies + msecs_to_jiffies(ftr->hello_interval));
	ftr_ports_unlock(ftr);
	ftr_tasks_run(ftr);
}

void ftr_hello_timer_init(struct ftr_instance *ftr)
{
	ftr->hello_interval = FTR_HELLO_INTERVAL_MS;
	ftr->hello_multiplier = FTR_HELLO_MULTIPLIER;
	ftr->polls = true;
	timer_setup(&ftr->hello_timer, tick, TIMER_PINNED);
	ftr_tasks_init(ftr);
}

void ftr_hello_timer_stop(struct ftr_instance *ftr)
{
	timer_delete_sync(&ftr->hello_timer);
	ftr_tasks_stop(ftr);
}

void ftr_hello_timer_start(struct ftr_instance *ftr, unsigned int interval, unsigned int multiplier,
			   bool polls)
{
	struct ftr_interface *interface;
	struct ftr_neighbor *neighbor;

	ASSERT_RTNL();
	timer_delete_sync(&ftr->hello_timer);
	ftr_ports_lock(ftr);
	ftr->hello_interval = interval;
	ftr->hello_multiplier = multiplier;
	ftr->polls = polls;
	/* A neighbour must learn of a longer interval before the first one has passed. */
	list_for_each_entry(interface, &ftr->interfaces, list) {
		list_for_each_entry(neighbor, &interface->neighbors, list) {
			ftr_neighbor_restart_timeout(neighbor);
			ftr_neighbor_refresh(neighbor);
			ftr_ports_yield(ftr);
		}
	}
	ftr_ports_unlock(ftr);
	ftr_tasks_flush(ftr);

	/* All nodes of one machine tick on one CPU. If that is starved, they all pause together. */
	cpus_read_lock();
	ftr->hello_timer.expires = jiffies + msecs_to_jiffies(interval);
	add_timer_on(&ftr->hello_timer, cpumask_first(cpu_online_mask));
	cpus_read_unlock();
}
