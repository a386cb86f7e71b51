// SPDX-License-Identifier: GPL-2.0-only
#include <linux/wait_bit.h>

#include "link/goodbye.h"
#include "link/hello.h"
#include "link/interface.h"
#include "link/netdev.h"
#include "link/task.h"

/*
 * The wait holds RTNL, which all namespaces share, and one command can take down
 * any number of devices in turn. So all waits draw on one credit, which grows at
 * a tenth of real time. A wait that is not answered uses up all of it.
 */
#define MAX_WAIT_MS	100
#define MAX_CREDIT_MS	300
#define CREDIT_DIVISOR	10

/* Both are protected by RTNL. */
static u64 credit_empty_at;	/* in jiffies */
static LIST_HEAD(leaving);	/* interfaces on which packets may still be in flight */

void ftr_goodbye_send(struct ftr_interface *interface)
{
	ASSERT_RTNL();
	if (!interface->dev)
		return;
	ftr_ports_lock(interface->ftr);
	if (interface->state == FTROUTE_STATE_UP) {
		if (interface->heard)
			list_add_tail(&interface->leaving, &leaving);
		interface->answers_due = ftr_netdev_has_link(interface->dev) ? interface->heard : 0;
		ftr_hello_goodbye(interface);
	}
	ftr_interface_set_state(interface, FTROUTE_STATE_INTERFACE_DOWN);
	if (!ftr_ports_unlock(interface->ftr))
		WRITE_ONCE(interface->answers_due, 0);
	ftr_tasks_flush(interface->ftr);
}

void ftr_goodbye_answered(struct ftr_interface *interface)
{
	unsigned int due = READ_ONCE(interface->answers_due);

	lockdep_assert_held(&interface->ftr->port_lock);
	if (!due)
		return;
	WRITE_ONCE(interface->answers_due, due - 1);
	smp_mb(); /* orders the store before the test for waiters, as wake_up_var() asks */
	wake_up_var(&interface->answers_due);
}

/* Returns whether all of the interface's neighbours have answered by @deadline. */
static bool await_answers(struct ftr_interface *interface, u64 deadline)
{
	u64 now = get_jiffies_64();

	return wait_var_event_timeout(&interface->answers_due, !READ_ONCE(interface->answers_due),
				      deadline > now ? deadline - now : 0);
}

/*
 * A neighbour answers a goodbye once it has stopped choosing the link, so what
 * it sent before has arrived by then. The grace period covers packets for which
 * a CPU of this machine, at either end of a veth, had already chosen the link.
 */
void ftr_goodbyes_await(void)
{
	u64 start = get_jiffies_64(), credit, end;
	struct ftr_interface *interface;
	bool answered = true;

	ASSERT_RTNL();
	if (list_empty(&leaving))
		return;
	credit = min_t(u64, div_u64(start - credit_empty_at, CREDIT_DIVISOR),
		       msecs_to_jiffies(MAX_CREDIT_MS));
	end = start + min_t(u64, credit, msecs_to_jiffies(MAX_WAIT_MS));
	list_for_each_entry(interface, &leaving, leaving)
		answered &= await_answers(interface, end);
	INIT_LIST_HEAD(&leaving);

	end = get_jiffies_64();
	if (!answered || end - start > credit)
		credit_empty_at = end;
	else if (end != start)
		credit_empty_at = end - (credit - (end - start)) * CREDIT_DIVISOR;
	synchronize_net();
}
