// SPDX-License-Identifier: GPL-2.0-only
#include "link/attach.h"
#include "link/notifier.h"

/*
 * Guarded by RTNL. Walking the namespaces instead would hold net_rwsem, which
 * the notifiers of a device that is being attached may take again.
 */
static LIST_HEAD(instances);

void ftr_notifier_add(struct ftr_instance *ftr)
{
	ASSERT_RTNL();
	/* Pairs with smp_load_acquire() in readers that do not take RTNL. */
	smp_store_release(&ftr_net(dev_net(ftr->dev))->instance, ftr);
	list_add(&ftr->list, &instances);
}

void ftr_notifier_remove(struct ftr_instance *ftr)
{
	ASSERT_RTNL();
	WRITE_ONCE(ftr_net(dev_net(ftr->dev))->instance, NULL);
	list_del(&ftr->list);
}

static void recheck_instances(struct work_struct *work)
{
	struct ftr_instance *ftr;

	rtnl_lock();
	list_for_each_entry(ftr, &instances, list)
		if (ftr->recheck)
			ftr_interfaces_recheck(ftr);
	rtnl_unlock();
}

/* This is global because an instance ends under RTNL, where it could not wait for the work. */
static DECLARE_WORK(recheck_work, recheck_instances);

static int device_event(struct notifier_block *block, unsigned long event, void *data)
{
	struct net_device *dev = netdev_notifier_info_to_dev(data);
	struct ftr_instance *ftr = ftr_net(dev_net(dev))->instance;
	struct ftr_interface *interface;

	if (!ftr)
		return NOTIFY_DONE;
	interface = ftr_attached_interface(ftr, dev);
	if (interface)
		ftr_interface_event(interface, event);

	/*
	 * After these, a name may lead to another device, or a device may have
	 * become usable or unusable. The check cannot be made here. Since Linux
	 * 6.15 the caller may hold the device's instance lock, which attaching
	 * takes, and a bridge releases a port only after NETDEV_CHANGEUPPER.
	 */
	switch (event) {
	case NETDEV_REGISTER:
	case NETDEV_UNREGISTER:
	case NETDEV_CHANGENAME:
	case NETDEV_CHANGE:	/* an alternative name, or a tunnel's remote address */
	case NETDEV_UP:		/* the same or a bond's mode, changed while it was down */
	case NETDEV_CHANGEUPPER:
	case NETDEV_POST_TYPE_CHANGE:
		ftr->recheck = true;
		schedule_work(&recheck_work);
		break;
	}
	return NOTIFY_DONE;
}

static struct notifier_block notifier = { .notifier_call = device_event };

int ftr_notifier_start(void)
{
	return register_netdevice_notifier(&notifier);
}

void ftr_notifier_stop(void)
{
	unregister_netdevice_notifier(&notifier);
	cancel_work_sync(&recheck_work);
}
