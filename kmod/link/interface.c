// SPDX-License-Identifier: GPL-2.0-only
#include "link/interface.h"
#include "link/neighbor.h"
#include "link/netdev.h"
#include "link/port.h"
#include "link/task.h"

void ftr_interface_update_ports(struct ftr_interface *interface)
{
	struct ftr_neighbor *neighbor;
	unsigned int i;

	list_for_each_entry(neighbor, &interface->neighbors, list)
		ftr_task_schedule(interface->ftr, &neighbor->task);
	for (i = 0; i < interface->user_count; i++)
		interface->users[i].next = interface->users[i].first;
	ftr_task_schedule(interface->ftr, &interface->task);
}

void ftr_interface_set_state(struct ftr_interface *interface, enum ftroute_state state)
{
	struct ftr_neighbor *neighbor;

	lockdep_assert_held(&interface->ftr->port_lock);
	if (interface->state == state)
		return;
	interface->state = state;
	interface->unexpected_len = 0;
	interface->miswired = false;
	if (state == FTROUTE_STATE_UP) {
		interface->session = get_random_u32();
		ftr_hello_all(interface);
	} else {
		list_for_each_entry(neighbor, &interface->neighbors, list)
			ftr_neighbor_lose(neighbor);
	}
	ftr_interface_update_ports(interface);
}

void ftr_interface_set_miswired(struct ftr_interface *interface, bool miswired)
{
	if (interface->miswired == miswired)
		return;
	interface->miswired = miswired;
	ftr_interface_update_ports(interface);
}

static enum ftroute_state carrier_state(struct net_device *dev)
{
	return ftr_netdev_has_link(dev) ? FTROUTE_STATE_UP : FTROUTE_STATE_NO_CARRIER;
}

void ftr_interface_check_carrier(struct ftr_interface *interface)
{
	if (interface->state == FTROUTE_STATE_UP || interface->state == FTROUTE_STATE_NO_CARRIER)
		ftr_interface_set_state(interface, carrier_state(interface->dev));
}

void ftr_interface_xmit_failed(struct ftr_interface *interface)
{
	if (ftr_netdev_has_link(interface->dev))
		return;
	ftr_ports_lock(interface->ftr);
	ftr_interface_check_carrier(interface);
	ftr_ports_unlock(interface->ftr);
	ftr_tasks_run(interface->ftr);
}

void ftr_interface_update_output(struct ftr_interface *interface)
{
	unsigned int headroom = interface->dev->hard_header_len + interface->dev->needed_headroom;
	bool segment_first = ftr_netdev_is_gre(interface->dev);

	WRITE_ONCE(interface->segment_first, segment_first);
	WRITE_ONCE(interface->headroom, headroom);
	WRITE_ONCE(interface->fast_headroom, segment_first ? UINT_MAX : headroom);
}

void ftr_interface_refresh(struct ftr_interface *interface)
{
	struct net_device *dev = interface->dev;
	struct ftr_neighbor *neighbor;

	ftr_interface_update_output(interface);
	ftr_ports_lock(interface->ftr);
	list_for_each_entry(neighbor, &interface->neighbors, list)
		ftr_neighbor_refresh(neighbor);
	/* A hello sent when the carrier came may have met a queue that was not yet running. */
	if (interface->state == FTROUTE_STATE_UP && netif_carrier_ok(dev))
		ftr_hello_all(interface);
	ftr_interface_set_state(interface, netif_running(dev) ? carrier_state(dev) :
								FTROUTE_STATE_INTERFACE_DOWN);
	ftr_ports_unlock(interface->ftr);
	ftr_tasks_flush(interface->ftr);
}

/* A pinned port may have no neighbour whose task would update it. Returns false when done. */
static bool update_next_pin(struct ftr_interface *interface)
{
	unsigned int i;

	for (i = 0; i < interface->user_count; i++) {
		struct ftr_interface_user *user = &interface->users[i];
		u16 port;

		if (user->next == user->end || !ftr_user_is_loaded(interface->ftr, user))
			continue;
		port = user->gen->parts.uses[user->next++].port;
		if (port != FTR_NO_PORT)
			ftr_port_update(user->gen, port);
		return true;
	}
	return false;
}

static bool is_searching(const struct ftr_interface *interface)
{
	return interface->heard < max(interface->neighbor_count, 1U) ||
	       !(interface->ftr->hello_ticks % FTR_SEARCH_TICKS);
}

static void run_task(struct ftr_task *task, bool tick)
{
	struct ftr_interface *interface = container_of(task, struct ftr_interface, task);

	ftr_interface_check_carrier(interface);
	if (interface->unexpected_len && time_after(jiffies, interface->unexpected_until)) {
		interface->unexpected_len = 0;
		ftr_interface_set_miswired(interface, false);
	}
	if (interface->hello_due || (tick && is_searching(interface)))
		ftr_hello_all(interface);
	interface->hello_due = false;
	if (update_next_pin(interface))
		ftr_task_schedule(interface->ftr, task);
}

struct ftr_interface *ftr_interface_new(struct ftr_instance *ftr, const char *name)
{
	struct ftr_interface *interface = kzalloc(sizeof(*interface), GFP_KERNEL_ACCOUNT);

	if (!interface)
		return NULL;
	interface->ftr = ftr;
	interface->state = FTROUTE_STATE_INTERFACE_MISSING;
	memcpy(interface->name, name, IFNAMSIZ);
	INIT_LIST_HEAD(&interface->neighbors);
	ftr_ports_lock(ftr);
	list_add_tail(&interface->list, &ftr->interfaces);
	ftr_task_add(ftr, &interface->task, run_task);
	ftr_ports_unlock(ftr);
	return interface;
}

void ftr_interface_free(struct ftr_interface *interface)
{
	ftr_ports_lock(interface->ftr);
	list_del(&interface->task.list);
	list_del(&interface->list);
	ftr_ports_unlock(interface->ftr);
	kfree(interface);
}
