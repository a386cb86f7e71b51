// SPDX-License-Identifier: GPL-2.0-only
#include <linux/if_arp.h>
#include <net/addrconf.h>

#include "compat/netdevice.h"
#include "control.h"
#include "counters.h"
#include "device.h"
#include "netlink.h"
#include "send.h"
#include "sender.h"
#include "tick.h"
#include "watch.h"

#define DEVICE_NAME	"ftr0"

/* skb_segment_list() would push the outer header on each part, whatever its headroom. */
#define FEATURES	(NETIF_F_SG | NETIF_F_FRAGLIST | NETIF_F_HW_CSUM | NETIF_F_HIGHDMA | \
			 (NETIF_F_GSO_SOFTWARE & ~NETIF_F_GSO_FRAGLIST))

static int device_init(struct net_device *dev)
{
	struct ftr_instance *ftr = netdev_priv(dev);
	int cpu;

	ftr->cpu = alloc_percpu_gfp(struct ftr_cpu, GFP_KERNEL_ACCOUNT);
	if (!ftr->cpu)
		return -ENOMEM;
	for_each_possible_cpu(cpu)
		u64_stats_init(&per_cpu_ptr(ftr->cpu, cpu)->sync);
	netdev_lockdep_set_classes(dev);
	return 0;
}

/* Unload, `ip link del`, the end of the namespace and rmmod all come here, under RTNL. */
static void device_uninit(struct net_device *dev)
{
	struct ftr_instance *ftr = netdev_priv(dev);

	ftr_watch_remove(ftr);
	ftr_control_stop(ftr);
}

static void device_free(struct net_device *dev)
{
	struct ftr_instance *ftr = netdev_priv(dev);

	free_percpu(ftr->cpu);
}

/* With no link-local address the stack sends no solicitations, which nobody would get. */
static int device_open(struct net_device *dev)
{
#if IS_ENABLED(CONFIG_IPV6)
	struct inet6_dev *inet6 = __in6_dev_get(dev);

	if (inet6)
		WRITE_ONCE(inet6->cnf.addr_gen_mode, IN6_ADDR_GEN_MODE_NONE);
#endif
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
	.ndo_start_xmit = ftr_send,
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

/* With these, the core deletes the device with its namespace or the module. */
struct rtnl_link_ops ftr_link_ops = {
	.kind = KBUILD_MODNAME,
	.setup = device_setup,
	.priv_size = sizeof(struct ftr_instance),
	.validate = refuse_new_link,
};

struct ftr_instance *ftr_device_create(struct net *net, struct netlink_ext_ack *extack)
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
	spin_lock_init(&ftr->port_lock);
	INIT_LIST_HEAD(&ftr->list);
	INIT_LIST_HEAD(&ftr->interfaces);
	hash_init(ftr->neighbors);
	ftr_tick_init(ftr);
	ftr_sender_init(ftr);
	ftr_limiter_init(&ftr->limiter);
	spin_lock_init(&ftr->traceroutes.lock);
	err = register_netdevice(dev);
	if (err) {
		free_netdev(dev);
		return ERR_PTR(ftr_refuse(extack, err, err == -EEXIST ?
					  "another device is named " DEVICE_NAME :
					  "the device " DEVICE_NAME " cannot be made"));
	}
	ftr_watch_add(ftr);
	return ftr;
}

void ftr_device_fit(struct ftr_instance *ftr, const struct ftr_generation *gen)
{
	unsigned int mtu = ftr_inner_mtu(&gen->table->params);
	struct net_device *dev = ftr->dev;
	/* An MTU that the operator has lowered stays, for as long as it fits. */
	bool lowered = dev->mtu < dev->max_mtu;

	ASSERT_RTNL();
	WRITE_ONCE(dev->needed_headroom, gen->table->params.header_bytes + ETH_HLEN);
	dev->max_mtu = mtu;
	if (!lowered || dev->mtu > mtu)
		dev_set_mtu(dev, mtu);
}
