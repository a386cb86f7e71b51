/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * port_lock, and the tasks that keep its hold times short.
 *
 * A node may have thousands of interfaces and neighbours, so nothing updates all
 * of them in one go. Each has a task, which does a bounded amount of work in one
 * hold of the lock. A timer runs the first few tasks that are due, which on most
 * nodes is all of them, and leaves the rest to a work item that can reschedule.
 */
#ifndef FTR_LINK_TASK_H
#define FTR_LINK_TASK_H

#include "link/types.h"

void ftr_ports_lock(struct ftr_instance *ftr) __acquires(&ftr->port_lock) __acquires(RCU_BH);

/* Also sends the hellos that were queued under the lock. Returns false if one was dropped. */
bool ftr_ports_unlock(struct ftr_instance *ftr) __releases(&ftr->port_lock) __releases(RCU_BH);

/* Drops the lock for a moment, and may sleep. For long loops under RTNL. */
void ftr_ports_yield(struct ftr_instance *ftr) __must_hold(&ftr->port_lock);

void ftr_tasks_init(struct ftr_instance *ftr);

/* Waits until nothing runs any more. All tasks must have been removed. */
void ftr_tasks_stop(struct ftr_instance *ftr);

/* Runs a bounded number of tasks, and leaves the others to the work item. Never sleeps. */
void ftr_tasks_run(struct ftr_instance *ftr);

/* Runs every task that has been scheduled. May sleep. */
void ftr_tasks_flush(struct ftr_instance *ftr);

/* The rest need port_lock. list_del() removes a task. */

void ftr_task_add(struct ftr_instance *ftr, struct ftr_task *task,
		  void (*run)(struct ftr_task *task, bool tick));

/* Has the task run soon, ahead of those that only a timer has made due. */
void ftr_task_schedule(struct ftr_instance *ftr, struct ftr_task *task);

/* Has the task run again at @deadline, in jiffies, or earlier. */
void ftr_task_schedule_at(struct ftr_instance *ftr, struct ftr_task *task, unsigned long deadline);

/* Counts a tick, and makes every task due. */
void ftr_tasks_tick(struct ftr_instance *ftr);

#endif
