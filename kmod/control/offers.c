// SPDX-License-Identifier: GPL-2.0-only
#include <linux/inetdevice.h>
#include <net/addrconf.h>

#include "control/offers.h"

/* It belongs to the namespace, since an instance ends under RTNL and the work needs that lock. */
struct watcher {
	struct net *net;
	struct work_struct work;
};

static unsigned int watcher_id __read_mostly;

/* The node's own entry in the directory, or NULL. */
static const struct ftr_peer *own_peer(const struct ftr_generation *gen)
{
	u32 peer = ftr_peer_by_node(gen->directory, gen->table->node);

	return peer == FTR_NO_PEER ? NULL : &gen->directory->peers[peer];
}

/* Moves *@share on to the node's next one, or from FTR_NO_OWNER to its first. NULL at the end. */
static struct ftr_offer *next_offer(const struct ftr_generation *gen, u32 *share)
{
	const struct ftr_owner *owners = gen->directory->shared.owners;

	if (*share != FTR_NO_OWNER)
		*share = owners[*share].next;
	else if (own_peer(gen))
		*share = own_peer(gen)->first_share;
	return *share == FTR_NO_OWNER ? NULL : &gen->offers[owners[*share].number];
}

#define for_each_offer(offer, gen) \
	for (u32 share_ = FTR_NO_OWNER; ((offer) = next_offer(gen, &share_));)

static struct ftr_offer *find_offer(const struct ftr_generation *gen,
				    const struct ftr_prefix *prefix)
{
	u32 number = ftr_shared_find(&gen->directory->shared, prefix);

	return number != FTR_NOT_SHARED && gen->offers[number].owned ? &gen->offers[number] : NULL;
}

static bool is_usable(const struct net_device *dev)
{
	return dev && netif_running(dev) && netif_carrier_ok(dev);
}

/* Of several interfaces on one subnet, one that is usable is kept. */
static void note_subnet(struct ftr_generation *gen, struct net_device *dev, const void *address,
			bool ipv6, unsigned int len)
{
	struct ftr_prefix prefix;
	struct ftr_offer *offer;

	ftr_prefix_of(&prefix, address, ipv6, len);
	offer = find_offer(gen, &prefix);
	if (offer && !offer->named && !is_usable(offer->found))
		offer->found = dev;
}

static void note_subnets(struct ftr_generation *gen, struct net_device *dev)
{
	struct in_device *inet = __in_dev_get_rtnl(dev);
	const struct in_ifaddr *address;
#if IS_ENABLED(CONFIG_IPV6)
	struct inet6_dev *inet6 = __in6_dev_get(dev);
	const struct inet6_ifaddr *address6;

	if (inet6) {
		read_lock_bh(&inet6->lock);
		list_for_each_entry(address6, &inet6->addr_list, if_list)
			note_subnet(gen, dev, &address6->addr, true, address6->prefix_len);
		read_unlock_bh(&inet6->lock);
	}
#endif
	if (!inet)
		return;
	in_dev_for_each_ifa_rtnl(address, inet)
		note_subnet(gen, dev, &address->ifa_address, false, address->ifa_prefixlen);
}

static void find_interfaces(struct ftr_generation *gen)
{
	struct net *net = dev_net(gen->ftr->dev);
	struct ftr_offer *offer;
	struct net_device *dev;

	ASSERT_RTNL();
	if (!own_peer(gen) || !own_peer(gen)->shares.len)
		return;
	for_each_netdev(net, dev)
		note_subnets(gen, dev);
	for_each_offer(offer, gen) {
		dev = offer->named ? __dev_get_by_name(net, offer->interface) : offer->found;
		offer->found = NULL;
		rcu_assign_pointer(offer->dev, dev && netif_running(dev) ? dev : NULL);
		if (dev && !offer->named) {
			strscpy(offer->interface, dev->name, sizeof(offer->interface));
			/* A reader that sees this first only declines a packet. */
			WRITE_ONCE(offer->follows, true);
		}
	}
}

static void inherit(struct ftr_offer *offer, const struct ftr_offer *old)
{
	offer->withdrawn |= old->withdrawn;
	if (old->follows && !old->named && !offer->named) {
		offer->follows = true;
		memcpy(offer->interface, old->interface, sizeof(offer->interface));
	}
}

void ftr_offers_prepare(struct ftr_generation *gen)
{
	const struct ftr_peer *own = own_peer(gen);
	struct ftr_reader shares = ftr_reader(own ? own->shares : (struct ftr_bytes){});
	struct ftr_generation *other;
	struct ftr_share share;

	while (ftr_read_share(&shares, &share)) {
		struct ftr_offer *offer = &gen->offers[share.number];

		offer->owned = true;
		offer->named = share.interface.len;
		offer->follows = offer->named;
		memcpy(offer->interface, share.interface.data, share.interface.len);
		ftr_for_each_generation(other, gen->ftr) {
			const struct ftr_offer *old = find_offer(other, &share.prefix);

			if (old)
				inherit(offer, old);
		}
	}
	find_interfaces(gen);
}

bool ftr_offers_set(struct ftr_instance *ftr, const struct ftr_prefix *prefix, bool withdrawn)
{
	struct ftr_generation *gen;
	struct ftr_offer *offer;
	bool found = false;

	ASSERT_RTNL();
	ftr_for_each_generation(gen, ftr) {
		const struct ftr_offer *wanted = prefix ? find_offer(gen, prefix) : NULL;

		for_each_offer(offer, gen) {
			if (prefix && offer != wanted)
				continue;
			WRITE_ONCE(offer->withdrawn, withdrawn);
			found = true;
		}
	}
	return found;
}

static void watcher_work(struct work_struct *work)
{
	struct net *net = container_of(work, struct watcher, work)->net;
	struct ftr_generation *gen;
	struct ftr_instance *ftr;

	rtnl_lock();
	ftr = ftr_net(net)->instance;
	if (ftr)
		ftr_for_each_generation(gen, ftr)
			find_interfaces(gen);
	rtnl_unlock();
}

/* The caller holds RTNL or is in an RCU section, and so cannot outlast the namespace's instance. */
static int look_again(const struct net_device *dev)
{
	struct watcher *watcher = net_generic(dev_net(dev), watcher_id);

	if (READ_ONCE(ftr_net(dev_net(dev))->instance))
		schedule_work(&watcher->work);
	return NOTIFY_DONE;
}

/* The grace period lets the packets that were taken for @dev leave by it while it still runs. */
static void let_go(struct ftr_instance *ftr, const struct net_device *dev)
{
	struct ftr_generation *gen;
	struct ftr_offer *offer;
	bool followed = false;

	ftr_for_each_generation(gen, ftr) {
		for_each_offer(offer, gen) {
			if (rcu_access_pointer(offer->dev) != dev)
				continue;
			RCU_INIT_POINTER(offer->dev, NULL);
			followed = true;
		}
	}
	if (followed)
		synchronize_net();
}

/* An offer points only to a device that runs, so it need not wait for the device to be removed. */
static int device_event(struct notifier_block *block, unsigned long event, void *data)
{
	const struct net_device *dev = netdev_notifier_info_to_dev(data);
	struct ftr_instance *ftr = ftr_net(dev_net(dev))->instance;

	if (ftr && event == NETDEV_GOING_DOWN)
		let_go(ftr, dev);
	if (event == NETDEV_UP || event == NETDEV_DOWN || event == NETDEV_CHANGE ||
	    event == NETDEV_CHANGENAME)
		look_again(dev);
	return NOTIFY_DONE;
}

static int address4_event(struct notifier_block *block, unsigned long event, void *address)
{
	return look_again(((struct in_ifaddr *)address)->ifa_dev->dev);
}

static int address6_event(struct notifier_block *block, unsigned long event, void *address)
{
	return look_again(((struct inet6_ifaddr *)address)->idev->dev);
}

static struct notifier_block device_notifier = { .notifier_call = device_event };
static struct notifier_block address4_notifier = { .notifier_call = address4_event };
static struct notifier_block address6_notifier = { .notifier_call = address6_event };

static int __net_init watcher_init(struct net *net)
{
	struct watcher *watcher = net_generic(net, watcher_id);

	watcher->net = net;
	INIT_WORK(&watcher->work, watcher_work);
	return 0;
}

static void __net_exit watcher_exit(struct net *net)
{
	struct watcher *watcher = net_generic(net, watcher_id);

	cancel_work_sync(&watcher->work);
}

static struct pernet_operations watcher_ops = {
	.init = watcher_init,
	.exit = watcher_exit,
	.id = &watcher_id,
	.size = sizeof(struct watcher),
};

int ftr_offers_start(void)
{
	int err = register_pernet_subsys(&watcher_ops);

	if (err)
		return err;
	err = register_netdevice_notifier(&device_notifier);
	if (err) {
		unregister_pernet_subsys(&watcher_ops);
		return err;
	}
	/* These fail only for a block that is registered already. */
	register_inetaddr_notifier(&address4_notifier);
	register_inet6addr_notifier(&address6_notifier);
	return 0;
}

void ftr_offers_stop(void)
{
	unregister_inet6addr_notifier(&address6_notifier);
	unregister_inetaddr_notifier(&address4_notifier);
	unregister_netdevice_notifier(&device_notifier);
	unregister_pernet_subsys(&watcher_ops);
}
