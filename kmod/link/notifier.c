// SPDX-License-Identifier: GPL-2.0-only
#include "link/interface.h"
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

static void retry_everywhere(struct work_struct *work)
{
	struct ftr_instance *ftr;

	rtnl_lock();
	list_for_each_entry(ftr, &instances, list)
		ftr_interfaces_retry(ftr);
	rtnl_unlock();
}

/* It belongs to no instance, since one ends under RTNL and so could not wait for it. */
static DECLARE_WORK(retry_work, retry_everywhere);

static int device_event(struct notifier_block *block, unsigned long event, void *data)
{
	struct net_device *dev = netdev_notifier_info_to_dev(data);
	struct ftr_instance *ftr = ftr_net(dev_net(dev))->instance;

	if (!ftr)
		return NOTIFY_DONE;
	if (rcu_access_pointer(dev->rx_handler) == ftr->receive)
		ftr_interface_event(rtnl_dereference(dev->rx_handler_data), event);

	switch (event) {
	case NETDEV_REGISTER:
	case NETDEV_UNREGISTER:
	case NETDEV_CHANGENAME:
	case NETDEV_POST_TYPE_CHANGE:
		ftr_interfaces_retry(ftr);
		break;
	case NETDEV_CHANGEUPPER:
		/* A bridge lets go of a device only after it has said so. */
		if (!((struct netdev_notifier_changeupper_info *)data)->linking)
			schedule_work(&retry_work);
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
	cancel_work_sync(&retry_work);
}
