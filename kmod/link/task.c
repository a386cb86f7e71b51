// SPDX-License-Identifier: GPL-2.0-only
#include "link/task.h"

/* A task takes some microseconds, most of them to send a hello. */
#define ATOMIC_TASKS 64

void ftr_ports_lock(struct ftr_instance *ftr) __acquires(&ftr->port_lock) __acquires(RCU_BH)
{
	rcu_read_lock_bh();
	spin_lock(&ftr->port_lock);
}

/* The hellos' devices stay valid until bottom halves are on: see ftr_interface_detach(). */
bool ftr_ports_unlock(struct ftr_instance *ftr) __releases(&ftr->port_lock) __releases(RCU_BH)
{
	struct sk_buff_head hellos;
	struct sk_buff *skb;
	bool sent = true;

	__skb_queue_head_init(&hellos);
	skb_queue_splice_init(&ftr->hellos, &hellos);
	spin_unlock(&ftr->port_lock);
	while ((skb = __skb_dequeue(&hellos))) {
		int result = dev_queue_xmit(skb);

		sent &= !net_xmit_eval(result);
	}
	rcu_read_unlock_bh();
	return sent;
}

void ftr_ports_yield(struct ftr_instance *ftr) __must_hold(&ftr->port_lock)
{
	ftr_ports_unlock(ftr);
	cond_resched();
	ftr_ports_lock(ftr);
}

/* Returns false if there was no task to run. */
static bool run_one(struct ftr_instance *ftr, bool urgent_only)
{
	struct ftr_tasks *tasks = &ftr->tasks;
	struct ftr_task *task;

	ftr_ports_lock(ftr);
	task = list_first_entry_or_null(&tasks->urgent, struct ftr_task, list);
	if (!task && !urgent_only)
		task = list_first_entry_or_null(&tasks->due, struct ftr_task, list);
	if (task) {
		/* A task that has waited through several ticks counts only one. */
		bool tick = task->last_tick != ftr->hello_ticks;

		task->last_tick = ftr->hello_ticks;
		list_move_tail(&task->list, &tasks->idle);
		task->run(task, tick);
	}
	ftr_ports_unlock(ftr);
	return task;
}

static void wake_worker(struct ftr_instance *ftr)
{
	queue_work(system_highpri_wq, &ftr->tasks.work);
}

static void worker(struct work_struct *work)
{
	struct ftr_instance *ftr = container_of(work, struct ftr_instance, tasks.work);

	while (run_one(ftr, false))
		cond_resched();
}

void ftr_tasks_run(struct ftr_instance *ftr)
{
	unsigned int i;

	for (i = 0; i < ATOMIC_TASKS; i++)
		if (!run_one(ftr, false))
			return;
	wake_worker(ftr);
}

void ftr_tasks_flush(struct ftr_instance *ftr)
{
	while (run_one(ftr, true))
		cond_resched();
}

void ftr_task_add(struct ftr_instance *ftr, struct ftr_task *task,
		  void (*run)(struct ftr_task *task, bool tick))
{
	lockdep_assert_held(&ftr->port_lock);
	task->run = run;
	task->last_tick = ftr->hello_ticks;
	list_add_tail(&task->list, &ftr->tasks.idle);
}

void ftr_task_schedule(struct ftr_instance *ftr, struct ftr_task *task)
{
	lockdep_assert_held(&ftr->port_lock);
	if (list_empty(&ftr->tasks.urgent))
		wake_worker(ftr);
	list_move_tail(&task->list, &ftr->tasks.urgent);
}

void ftr_task_schedule_at(struct ftr_instance *ftr, struct ftr_task *task, unsigned long deadline)
{
	lockdep_assert_held(&ftr->port_lock);
	list_move_tail(&task->list, &ftr->tasks.timed);
	timer_reduce(&ftr->tasks.timer, deadline);
}

static void run_timed(struct timer_list *timer)
{
	struct ftr_instance *ftr = container_of(timer, struct ftr_instance, tasks.timer);

	ftr_ports_lock(ftr);
	list_splice_init(&ftr->tasks.timed, &ftr->tasks.due);
	ftr_ports_unlock(ftr);
	ftr_tasks_run(ftr);
}

void ftr_tasks_tick(struct ftr_instance *ftr)
{
	struct ftr_tasks *tasks = &ftr->tasks;

	lockdep_assert_held(&ftr->port_lock);
	ftr->hello_ticks++;
	list_splice_tail_init(&tasks->timed, &tasks->due);
	list_splice_tail_init(&tasks->idle, &tasks->due);
}

void ftr_tasks_init(struct ftr_instance *ftr)
{
	struct ftr_tasks *tasks = &ftr->tasks;

	__skb_queue_head_init(&ftr->hellos);
	INIT_LIST_HEAD(&tasks->urgent);
	INIT_LIST_HEAD(&tasks->due);
	INIT_LIST_HEAD(&tasks->timed);
	INIT_LIST_HEAD(&tasks->idle);
	INIT_WORK(&tasks->work, worker);
	timer_setup(&tasks->timer, run_timed, TIMER_PINNED);
}

/* The work item never takes RTNL, so the caller may hold it. */
void ftr_tasks_stop(struct ftr_instance *ftr)
{
	timer_delete_sync(&ftr->tasks.timer);
	cancel_work_sync(&ftr->tasks.work);
}
