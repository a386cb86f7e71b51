// SPDX-License-Identifier: GPL-2.0-only
#include "interface.h"
#include "receive.h"
#include "watch.h"

static void retry_everywhere(struct work_struct *work)
{
	struct net *net;

	rtnl_lock();
	down_read(&net_rwsem);
	for_each_net(net)
		if (ftr_net(net)->instance)
			ftr_interfaces_retry(ftr_net(net)->instance);
	up_read(&net_rwsem);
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
	if (rcu_access_pointer(dev->rx_handler) == ftr_receive)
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

int ftr_watch_start(void)
{
	return register_netdevice_notifier(&notifier);
}

void ftr_watch_stop(void)
{
	unregister_netdevice_notifier(&notifier);
	cancel_work_sync(&retry_work);
}
