// SPDX-License-Identifier: GPL-2.0-only
#include <linux/if_arp.h>
#include <linux/wait_bit.h>

#include "link/interface.h"
#include "link/neighbor.h"
#include "link/port.h"
#include "node/extack.h"

#define GOODBYE_WAIT_MS 100

static void set_state(struct ftr_interface *interface, enum ftroute_state state)
{
	lockdep_assert_held(&interface->ftr->port_lock);
	if (interface->state == state)
		return;
	interface->state = state;
	interface->unexpected_len = 0;
	interface->miswired = false;
	if (state == FTROUTE_STATE_UP) {
		interface->session = get_random_u32();
		interface->answers_due = 0;
		ftr_hello_all(interface);
	} else {
		ftr_neighbors_lose(interface);
	}
	ftr_neighbors_update(interface->ftr);
}

static enum ftroute_state carrier_state(const struct net_device *dev)
{
	return netif_carrier_ok(dev) ? FTROUTE_STATE_UP : FTROUTE_STATE_NO_CARRIER;
}

void ftr_interface_check_carrier(struct ftr_interface *interface)
{
	if (interface->state == FTROUTE_STATE_UP || interface->state == FTROUTE_STATE_NO_CARRIER)
		set_state(interface, carrier_state(interface->dev));
}

static void change_state(struct ftr_interface *interface, enum ftroute_state state)
{
	ftr_ports_lock(interface->ftr);
	set_state(interface, state);
	ftr_ports_unlock(interface->ftr);
}

/* Takes note of all that may have changed about the device, and tells the neighbours. */
static void refresh(struct ftr_interface *interface)
{
	const struct net_device *dev = interface->dev;

	ftr_ports_lock(interface->ftr);
	WRITE_ONCE(interface->headroom, dev->hard_header_len + dev->needed_headroom);
	ftr_neighbors_refresh(interface);
	/* What it said when the carrier came may have met a queue that was not yet running. */
	if (interface->state == FTROUTE_STATE_UP && netif_carrier_ok(dev))
		ftr_hello_all(interface);
	set_state(interface, dev->flags & IFF_UP ? carrier_state(dev) :
						   FTROUTE_STATE_INTERFACE_DOWN);
	ftr_ports_unlock(interface->ftr);
}

/* Returns whether any neighbour may still be sending to it. */
static bool say_goodbye(struct ftr_interface *interface)
{
	bool in_use = false;

	ftr_ports_lock(interface->ftr);
	if (interface->state == FTROUTE_STATE_UP) {
		in_use = interface->heard;
		interface->answers_due = netif_carrier_ok(interface->dev) ? interface->heard : 0;
		ftr_hello_goodbye(interface);
	}
	if (interface->dev)
		set_state(interface, FTROUTE_STATE_INTERFACE_DOWN);
	if (!ftr_ports_unlock(interface->ftr))
		WRITE_ONCE(interface->answers_due, 0);
	return in_use;
}

void ftr_goodbye_answered(struct ftr_interface *interface)
{
	lockdep_assert_held(&interface->ftr->port_lock);
	if (!interface->answers_due)
		return;
	WRITE_ONCE(interface->answers_due, interface->answers_due - 1);
	smp_mb(); /* orders the store before the test for waiters, as wake_up_var() asks */
	wake_up_var(&interface->answers_due);
}

/* Returns what is left of @timeout. */
static long await_answers(struct ftr_interface *interface, long timeout)
{
	return wait_var_event_timeout(&interface->answers_due, !READ_ONCE(interface->answers_due),
				      timeout);
}

/*
 * A neighbour answers a goodbye once it has stopped choosing the link, so what
 * it sent before has arrived by then. The grace period lets packets through for
 * which a CPU of this machine, on either end of a veth, had already chosen it.
 */
static void leave(struct ftr_interface *interface)
{
	if (!say_goodbye(interface))
		return;
	await_answers(interface, msecs_to_jiffies(GOODBYE_WAIT_MS));
	synchronize_net();
}

void ftr_interfaces_leave(struct ftr_instance *ftr)
{
	long timeout = msecs_to_jiffies(GOODBYE_WAIT_MS);
	struct ftr_interface *interface;

	list_for_each_entry(interface, &ftr->interfaces, list)
		say_goodbye(interface);
	list_for_each_entry(interface, &ftr->interfaces, list)
		timeout = await_answers(interface, timeout);
}

static void set_device(struct ftr_interface *interface, struct net_device *dev, bool ethernet)
{
	ftr_ports_lock(interface->ftr);
	interface->dev = dev;
	interface->ethernet = ethernet;
	ftr_ports_unlock(interface->ftr);
}

/* Starts to receive from @dev. Returns NULL, or the reason why that is not possible. */
static const char *claim_device(struct ftr_interface *interface, struct net_device *dev)
{
	bool ethernet = dev->type == ARPHRD_ETHER && dev->addr_len == ETH_ALEN;

	if (dev == interface->ftr->dev || (!ethernet && dev_has_header(dev)))
		return "an interface must be Ethernet or a point-to-point tunnel";
	if (netdev_is_rx_handler_busy(dev))
		return "an interface is taken by a bridge, bond or macvlan; name that instead";
	if (ethernet && dev_mc_add(dev, ftr_hello_group))
		return "an interface cannot listen for hellos";
	set_device(interface, dev, ethernet);
	if (!netdev_rx_handler_register(dev, interface->ftr->receive, interface))
		return NULL;
	set_device(interface, NULL, false);
	if (ethernet)
		dev_mc_del(dev, ftr_hello_group);
	return "an interface accepts no receive handler, as is the case for a VRF or an ipvlan";
}

static const char *attach(struct ftr_interface *interface, struct net_device *dev)
{
	const char *problem = claim_device(interface, dev);

	if (problem) {
		change_state(interface, FTROUTE_STATE_INTERFACE_UNUSABLE);
		return problem;
	}
	/* Packets that a NIC has merged cannot be forwarded. */
	dev_disable_lro(dev);
	refresh(interface);
	return NULL;
}

static void detach(struct ftr_interface *interface)
{
	struct net_device *dev = interface->dev;

	leave(interface);
	/* This waits for every packet path that saw the handler or a port that was up. */
	netdev_rx_handler_unregister(dev);
	if (interface->ethernet)
		dev_mc_del(dev, ftr_hello_group);
	ftr_ports_lock(interface->ftr);
	set_state(interface, FTROUTE_STATE_INTERFACE_MISSING);
	interface->dev = NULL;
	ftr_ports_unlock(interface->ftr);
}

static const char *try_attach(struct ftr_interface *interface)
{
	struct net_device *dev = __dev_get_by_name(dev_net(interface->ftr->dev), interface->name);

	if (dev)
		return attach(interface, dev);
	change_state(interface, FTROUTE_STATE_INTERFACE_MISSING);
	return NULL;
}

static struct ftr_interface *find(struct ftr_instance *ftr, const char *name)
{
	struct ftr_interface *interface;

	ASSERT_RTNL();
	list_for_each_entry(interface, &ftr->interfaces, list)
		if (!memcmp(interface->name, name, IFNAMSIZ))
			return interface;
	return NULL;
}

static struct ftr_interface *create(struct ftr_instance *ftr, const char *name)
{
	struct ftr_interface *interface = kzalloc(sizeof(*interface), GFP_KERNEL_ACCOUNT);

	if (!interface)
		return NULL;
	interface->ftr = ftr;
	interface->state = FTROUTE_STATE_INTERFACE_MISSING;
	memcpy(interface->name, name, IFNAMSIZ);
	ftr_ports_lock(ftr);
	list_add_tail(&interface->list, &ftr->interfaces);
	ftr_ports_unlock(ftr);
	return interface;
}

int ftr_interfaces_add(struct ftr_instance *ftr, const struct ftr_generation *gen,
		       struct netlink_ext_ack *extack)
{
	unsigned int i;

	for (i = 0; i < gen->parts.use_count; i++) {
		const char *name = gen->parts.uses[i].name, *problem;
		struct ftr_interface *interface;

		interface = find(ftr, name) ?: create(ftr, name);
		if (!interface)
			return ftr_no_memory(extack);
		problem = interface->dev ? NULL : try_attach(interface);
		if (problem)
			return ftr_refuse(extack, -EINVAL, problem);
	}
	return 0;
}

void ftr_interfaces_install(struct ftr_instance *ftr, unsigned int slot, struct ftr_generation *gen)
{
	struct ftr_generation *old = ftr_slot(ftr, slot);
	struct ftr_interface *interface;
	unsigned int i;

	for (i = 0; gen && i < gen->parts.use_count; i++) {
		const struct ftr_use *use = &gen->parts.uses[i];

		if (use->port != FTR_NO_PORT)
			gen->bindings[use->port].pin = find(ftr, use->name);
	}
	ftr_ports_lock(ftr);
	if (gen)
		ftr_ports_update_generation(gen, old && old->id == gen->id ? old : NULL);
	rcu_assign_pointer(ftr->generations[slot], gen);
	if (old && old == ftr_active(ftr))
		rcu_assign_pointer(ftr->active, gen);
	ftr_neighbors_update(ftr);
	list_for_each_entry(interface, &ftr->interfaces, list)
		ftr_hello_all(interface);
	ftr_ports_unlock(ftr);
}

static bool in_use(const struct ftr_interface *interface)
{
	struct ftr_generation *gen;

	ftr_for_each_generation(gen, interface->ftr)
		if (ftr_generation_uses(gen, interface->name))
			return true;
	return false;
}

void ftr_interfaces_prune(struct ftr_instance *ftr)
{
	struct ftr_interface *interface, *next;

	ASSERT_RTNL();
	list_for_each_entry_safe(interface, next, &ftr->interfaces, list) {
		if (in_use(interface))
			continue;
		if (interface->dev)
			detach(interface);
		ftr_ports_lock(ftr);
		ftr_neighbors_prune(ftr);
		list_del(&interface->list);
		ftr_ports_unlock(ftr);
		kfree(interface);
	}
}

void ftr_interface_event(struct ftr_interface *interface, unsigned long event)
{
	struct net_device *dev = interface->dev;

	switch (event) {
	case NETDEV_GOING_DOWN:
		leave(interface);
		break;
	case NETDEV_CHANGENAME:
		if (__dev_get_by_name(dev_net(dev), interface->name) != dev)
			detach(interface);
		break;
	case NETDEV_UNREGISTER:
	case NETDEV_PRE_TYPE_CHANGE:
		detach(interface);
		break;
	case NETDEV_UP:
	case NETDEV_CHANGE:
	case NETDEV_CHANGEADDR:
	case NETDEV_CHANGEMTU:
		refresh(interface);
		break;
	}
}

void ftr_interfaces_retry(struct ftr_instance *ftr)
{
	struct ftr_interface *interface;

	ASSERT_RTNL();
	list_for_each_entry(interface, &ftr->interfaces, list)
		if (!interface->dev)
			try_attach(interface);
}
