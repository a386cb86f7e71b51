// SPDX-License-Identifier: GPL-2.0-only
#include <linux/if_arp.h>

#include "device.h"
#include "generation.h"
#include "goodbye.h"
#include "hello.h"
#include "neighbor.h"
#include "netlink.h"
#include "port.h"
#include "receive.h"

void ftr_interface_set_state(struct ftr_interface *interface, enum ftroute_state state)
{
	lockdep_assert_held(&interface->ftr->port_lock);
	if (interface->state == state)
		return;
	interface->state = state;
	interface->stranger_len = 0;
	interface->miswired = false;
	if (state == FTROUTE_STATE_UP) {
		interface->session = get_random_u32();
		interface->farewells = 0;
		ftr_hello_all(interface);
	} else {
		ftr_neighbors_lose(interface);
	}
	ftr_ports_update_all(interface->ftr);
}

static enum ftroute_state carrier_state(const struct net_device *dev)
{
	return netif_carrier_ok(dev) ? FTROUTE_STATE_UP : FTROUTE_STATE_NO_CARRIER;
}

void ftr_interface_check_carrier(struct ftr_interface *interface)
{
	if (interface->state == FTROUTE_STATE_UP || interface->state == FTROUTE_STATE_NO_CARRIER)
		ftr_interface_set_state(interface, carrier_state(interface->dev));
}

static void change_state(struct ftr_interface *interface, enum ftroute_state state)
{
	ftr_ports_lock(interface->ftr);
	ftr_interface_set_state(interface, state);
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
	ftr_interface_set_state(interface, dev->flags & IFF_UP ? carrier_state(dev) :
								 FTROUTE_STATE_INTERFACE_DOWN);
	ftr_ports_unlock(interface->ftr);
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

	if (dev->rtnl_link_ops == &ftr_link_ops || (!ethernet && dev_has_header(dev)))
		return "an interface must be Ethernet or a point-to-point tunnel";
	if (netdev_is_rx_handler_busy(dev))
		return "an interface is taken by a bridge, bond or macvlan; name that instead";
	if (ethernet && dev_mc_add(dev, ftr_hello_group))
		return "an interface cannot listen for hellos";
	set_device(interface, dev, ethernet);
	if (!netdev_rx_handler_register(dev, ftr_receive, interface))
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

	ftr_interface_leave(interface);
	/* This waits for every packet path that saw the handler or a port that was up. */
	netdev_rx_handler_unregister(dev);
	if (interface->ethernet)
		dev_mc_del(dev, ftr_hello_group);
	ftr_ports_lock(interface->ftr);
	ftr_interface_set_state(interface, FTROUTE_STATE_INTERFACE_MISSING);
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

struct ftr_interface *ftr_interface_find(struct ftr_instance *ftr, const char *name)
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

		interface = ftr_interface_find(ftr, name) ?: create(ftr, name);
		if (!interface)
			return ftr_no_memory(extack);
		problem = interface->dev ? NULL : try_attach(interface);
		if (problem)
			return ftr_refuse(extack, -EINVAL, problem);
	}
	return 0;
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
		ftr_interface_leave(interface);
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
