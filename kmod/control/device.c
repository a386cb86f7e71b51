// SPDX-License-Identifier: GPL-2.0-only
#include <linux/if_arp.h>
#include <net/addrconf.h>
#include <net/netdev_lock.h>

#include "compat/netdevice.h"
#include "control/device.h"
#include "control/restore.h"
#include "datapath/ratelimit.h"
#include "datapath/reassembly.h"
#include "datapath/receive.h"
#include "datapath/slowpath.h"
#include "datapath/xmit.h"
#include "link/hello_timer.h"
#include "link/log.h"
#include "link/notifier.h"
#include "node/counters.h"
#include "node/extack.h"

#define DEVICE_NAME	"ftr0"

/* No GSO_FRAGLIST: skb_segment_list() pushes the outer header without checking for headroom. */
#define FEATURES	(NETIF_F_SG | NETIF_F_FRAGLIST | NETIF_F_HW_CSUM | NETIF_F_HIGHDMA | \
			 (NETIF_F_GSO_SOFTWARE & ~NETIF_F_GSO_FRAGLIST))

static int device_init(struct net_device *dev)
{
	struct ftr_instance *ftr = netdev_priv(dev);
	int cpu;

	ftr->cpu = alloc_percpu_gfp(struct ftr_cpu, GFP_KERNEL_ACCOUNT);
	if (!ftr->cpu)
		return -ENOMEM;
	if (ftr_reassembly_init(ftr)) {
		free_percpu(ftr->cpu);
		return -ENOMEM;
	}
	for_each_possible_cpu(cpu)
		u64_stats_init(&per_cpu_ptr(ftr->cpu, cpu)->sync);
	netdev_lockdep_set_classes(dev);
	return 0;
}

/* Unload, `ip link del`, the end of the namespace and rmmod all come here, under RTNL. */
static void device_uninit(struct net_device *dev)
{
	struct ftr_instance *ftr = netdev_priv(dev);

	ftr_notifier_remove(ftr);
	ftr_control_stop(ftr);
	ftr_reassembly_free(ftr);
	ftr_restore_schedule(dev_net(dev));
}

static void device_free(struct net_device *dev)
{
	struct ftr_instance *ftr = netdev_priv(dev);

	free_percpu(ftr->cpu);
}

static int device_open(struct net_device *dev)
{
#if IS_ENABLED(CONFIG_IPV6)
	struct inet6_dev *inet6 = __in6_dev_get(dev);

	/* Without a link-local address the stack sends no solicitations, which no node answers. */
	if (inet6)
		WRITE_ONCE(inet6->cnf.addr_gen_mode, IN6_ADDR_GEN_MODE_NONE);
#endif
	ftr_restore_schedule(dev_net(dev));
	return 0;
}

static void device_stats(struct net_device *dev, struct rtnl_link_stats64 *stats)
{
	const struct ftr_instance *ftr = netdev_priv(dev);
	enum ftr_counter cause;

	netdev_stats_to_stats64(stats, &dev->stats);
	stats->tx_packets = ftr_counter_read(ftr, FTR_C_SENT);
	stats->tx_bytes = ftr_counter_read(ftr, FTR_C_SENT_BYTES);
	stats->rx_packets = ftr_counter_read(ftr, FTR_C_DELIVERED);
	stats->rx_bytes = ftr_counter_read(ftr, FTR_C_DELIVERED_BYTES);
	for (cause = FTR_C_DROP_NOT_IP; cause <= FTR_C_DROP_HOLD_EXPIRED; cause++)
		stats->tx_dropped += ftr_counter_read(ftr, cause);
}

static const struct net_device_ops device_ops = {
	.ndo_init = device_init,
	.ndo_uninit = device_uninit,
	.ndo_open = device_open,
	.ndo_start_xmit = ftr_xmit,
	.ndo_get_stats64 = device_stats,
};

static const struct device_type device_type = { .name = KBUILD_MODNAME };

static void device_setup(struct net_device *dev)
{
	dev->netdev_ops = &device_ops;
	dev->needs_free_netdev = true;
	dev->priv_destructor = device_free;
	SET_NETDEV_DEVTYPE(dev, &device_type);
	dev->type = ARPHRD_NONE;
	dev->flags = IFF_POINTOPOINT | IFF_NOARP;
	dev->priv_flags |= IFF_NO_QUEUE | IFF_DISABLE_NETPOLL;
	dev->mtu = FTR_MIN_MTU;
	dev->min_mtu = FTR_MIN_MTU;
	dev->max_mtu = FTR_MIN_MTU;
	dev->features = FEATURES;
	dev->hw_features = FEATURES;
	ftr_set_lockless_and_local(dev);
	/* The route's gateway says which node a packet is for. */
	netif_keep_dst(dev);
	/* A GSO packet must still fit IPv6's length field with its header on. */
	netif_set_tso_max_size(dev, GSO_LEGACY_MAX_SIZE - FTR_MAX_HEADER);
}

static int refuse_new_link(struct nlattr *attrs[], struct nlattr *data[],
			   struct netlink_ext_ack *extack)
{
	return ftr_refuse(extack, -EOPNOTSUPP, "this device is made by 'ftroute load'");
}

/* Registering these makes the stack delete the device when its namespace or the module goes. */
struct rtnl_link_ops ftr_link_ops = {
	.kind = KBUILD_MODNAME,
	.setup = device_setup,
	.priv_size = sizeof(struct ftr_instance),
	.validate = refuse_new_link,
};

static struct ftr_instance *create(struct net *net, struct netlink_ext_ack *extack)
{
	struct ftr_instance *ftr;
	struct net_device *dev;
	int err;

	dev = alloc_netdev(sizeof(*ftr), DEVICE_NAME, NET_NAME_PREDICTABLE, device_setup);
	if (!dev)
		return ERR_PTR(ftr_no_memory(extack));
	dev_net_set(dev, net);
	dev->rtnl_link_ops = &ftr_link_ops;
	ftr = netdev_priv(dev);
	ftr->dev = dev;
	ftr->receive = ftr_receive;
	spin_lock_init(&ftr->port_lock);
	INIT_LIST_HEAD(&ftr->list);
	INIT_LIST_HEAD(&ftr->interfaces);
	hash_init(ftr->neighbors);
	ftr_hello_timer_init(ftr);
	ftr_log_init(ftr);
	ftr_slowpath_init(ftr);
	ftr_ratelimit_init(&ftr->ratelimit);
	spin_lock_init(&ftr->traceroutes.lock);
	err = register_netdevice(dev);
	if (err) {
		free_netdev(dev);
		return ERR_PTR(ftr_refuse(extack, err, err == -EEXIST ?
					  "another device is named " DEVICE_NAME :
					  "the device " DEVICE_NAME " cannot be made"));
	}
	ftr_notifier_add(ftr);
	return ftr;
}

int ftr_device_load(struct net *net, struct ftr_load *load, struct netlink_ext_ack *extack)
{
	struct ftr_instance *ftr = ftr_net(net)->instance;
	int err;

	ASSERT_RTNL();
	if (ftr)
		return ftr_control_load(ftr, load, extack);
	ftr = create(net, extack);
	if (IS_ERR(ftr))
		return PTR_ERR(ftr);
	err = ftr_control_load(ftr, load, extack);
	if (err)
		unregister_netdevice(ftr->dev);
	return err;
}
