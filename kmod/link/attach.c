// SPDX-License-Identifier: GPL-2.0-only
#include <linux/if_arp.h>

#include "link/attach.h"
#include "link/goodbye.h"
#include "link/hello.h"
#include "link/interface.h"
#include "link/netdev.h"
#include "link/task.h"

struct ftr_interface *ftr_attached_interface(const struct ftr_instance *ftr,
					     const struct net_device *dev)
{
	if (rcu_access_pointer(dev->rx_handler) != ftr->receive)
		return NULL;
	return rtnl_dereference(dev->rx_handler_data);
}

/* This finds a device by an alternative name too. */
static struct net_device *named_device(const struct ftr_interface *interface)
{
	return __dev_get_by_name(dev_net(interface->ftr->dev), interface->name);
}

static void set_device(struct ftr_interface *interface, struct net_device *dev)
{
	ftr_ports_lock(interface->ftr);
	interface->dev = dev;
	interface->ethernet = dev->type == ARPHRD_ETHER;
	interface->reason = NULL;
	ftr_ports_unlock(interface->ftr);
}

/* @reason is NULL if the device is missing, and otherwise says why it is unusable. */
static void clear_device(struct ftr_interface *interface, const char *reason)
{
	ftr_ports_lock(interface->ftr);
	interface->dev = NULL;
	interface->reason = reason;
	ftr_interface_set_state(interface, reason ? FTROUTE_STATE_INTERFACE_UNUSABLE :
						    FTROUTE_STATE_INTERFACE_MISSING);
	ftr_ports_unlock(interface->ftr);
	ftr_tasks_flush(interface->ftr);
}

/* Starts to receive from @dev. Returns NULL, or the reason why that is not possible. */
static const char *claim_device(struct ftr_interface *interface, struct net_device *dev)
{
	const char *reason = ftr_netdev_unsuitable(dev);

	if (ftr_attached_interface(interface->ftr, dev))
		return FTR_NAMED_TWICE;
	reason = reason ?: ftr_netdev_taken(dev);
	if (reason)
		return reason;
	if (dev->type == ARPHRD_ETHER && dev_mc_add(dev, ftr_hello_group))
		return "the interface cannot listen for hellos";
	set_device(interface, dev);
	if (!netdev_rx_handler_register(dev, interface->ftr->receive, interface))
		return NULL;
	if (interface->ethernet)
		dev_mc_del(dev, ftr_hello_group);
	return "the interface takes no receive handler";
}

const char *ftr_interface_attach(struct ftr_interface *interface)
{
	struct net_device *dev;
	const char *reason;

	ASSERT_RTNL();
	if (interface->dev)
		return NULL;
	dev = named_device(interface);
	reason = dev ? claim_device(interface, dev) : NULL;
	if (!dev || reason) {
		clear_device(interface, reason);
		return reason;
	}
	/* Packets that a NIC has merged cannot be forwarded. */
	dev_disable_lro(dev);
	ftr_interface_refresh(interface);
	return NULL;
}

void ftr_interface_detach(struct ftr_interface *interface)
{
	struct net_device *dev = interface->dev;

	ftr_goodbye_send(interface);
	ftr_goodbyes_await();
	/*
	 * The goodbye has taken the ports down and stopped the hellos. The grace
	 * period in this call therefore waits for every user of the device.
	 */
	netdev_rx_handler_unregister(dev);
	if (interface->ethernet)
		dev_mc_del(dev, ftr_hello_group);
	clear_device(interface, NULL);
}

void ftr_interfaces_recheck(struct ftr_instance *ftr)
{
	struct ftr_interface *interface;

	ASSERT_RTNL();
	ftr->recheck = false;
	list_for_each_entry(interface, &ftr->interfaces, list) {
		struct net_device *dev = interface->dev;

		if (dev && (dev != named_device(interface) || ftr_netdev_unsuitable(dev)))
			ftr_interface_detach(interface);
		else if (dev)
			ftr_interface_update_output(interface);
		cond_resched();
	}
	list_for_each_entry(interface, &ftr->interfaces, list) {
		ftr_interface_attach(interface);
		cond_resched();
	}
}

/* Devices that are unregistered together are marked beforehand, and can share one wait. */
static void leave(struct ftr_interface *going)
{
	struct ftr_interface *interface;

	if (going->dev->dismantle && going->state != FTROUTE_STATE_INTERFACE_DOWN)
		list_for_each_entry(interface, &going->ftr->interfaces, list)
			if (interface->dev && interface->dev->dismantle)
				ftr_goodbye_send(interface);
	ftr_goodbye_send(going);
	ftr_goodbyes_await();
}

void ftr_interface_event(struct ftr_interface *interface, unsigned long event)
{
	switch (event) {
	case NETDEV_GOING_DOWN:
		leave(interface);
		break;
	case NETDEV_CHANGENAME:
		if (interface->dev != named_device(interface))
			ftr_interface_detach(interface);
		break;
	case NETDEV_UNREGISTER:
	case NETDEV_PRE_TYPE_CHANGE:
		ftr_interface_detach(interface);
		break;
	case NETDEV_UP:
	case NETDEV_CHANGE:
	case NETDEV_CHANGEADDR:
	case NETDEV_CHANGEMTU:
		ftr_interface_refresh(interface);
		break;
	}
}
