// SPDX-License-Identifier: GPL-2.0-only
#include <linux/wait_bit.h>

#include "goodbye.h"
#include "hello.h"
#include "port.h"

#define GOODBYE_WAIT_MS 100

/* Returns whether any neighbour may still be sending to it. */
static bool say_goodbye(struct ftr_interface *interface)
{
	bool in_use = false;

	ftr_ports_lock(interface->ftr);
	if (interface->state == FTROUTE_STATE_UP) {
		in_use = interface->heard;
		interface->farewells = netif_carrier_ok(interface->dev) ? interface->heard : 0;
		ftr_hello_goodbye(interface);
	}
	if (interface->dev)
		ftr_interface_set_state(interface, FTROUTE_STATE_INTERFACE_DOWN);
	ftr_ports_unlock(interface->ftr);
	return in_use;
}

void ftr_interface_farewell(struct ftr_interface *interface)
{
	lockdep_assert_held(&interface->ftr->port_lock);
	if (!interface->farewells)
		return;
	WRITE_ONCE(interface->farewells, interface->farewells - 1);
	smp_mb(); /* orders the store before the test for waiters, as wake_up_var() asks */
	wake_up_var(&interface->farewells);
}

/* Returns what is left of @timeout. */
static long await_farewells(struct ftr_interface *interface, long timeout)
{
	return wait_var_event_timeout(&interface->farewells, !READ_ONCE(interface->farewells),
				      timeout);
}

/*
 * A neighbour answers a goodbye once it has stopped choosing the link, so what
 * it sent before has arrived by then. The grace period lets packets through for
 * which a CPU of this machine, on either end of a veth, had already chosen it.
 */
void ftr_interface_leave(struct ftr_interface *interface)
{
	if (!say_goodbye(interface))
		return;
	await_farewells(interface, msecs_to_jiffies(GOODBYE_WAIT_MS));
	synchronize_net();
}

void ftr_interfaces_leave(struct ftr_instance *ftr)
{
	long timeout = msecs_to_jiffies(GOODBYE_WAIT_MS);
	struct ftr_interface *interface;

	list_for_each_entry(interface, &ftr->interfaces, list)
		say_goodbye(interface);
	list_for_each_entry(interface, &ftr->interfaces, list)
		timeout = await_farewells(interface, timeout);
}
