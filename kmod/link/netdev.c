// SPDX-License-Identifier: GPL-2.0-only
#include <linux/if_arp.h>
#include <linux/if_macvlan.h>
#include <linux/if_vlan.h>
#include <net/bonding.h>

#include "link/netdev.h"

#define WRONG_TYPE "only Ethernet and point-to-point tunnels can be ports"

static bool is_kind(const struct net_device *dev, const char *kind)
{
	return dev->rtnl_link_ops && !strcmp(dev->rtnl_link_ops->kind, kind);
}

/*
 * Returns whether @test holds for @dev or for a device that gets its frames as
 * they are. A tunnel may have a lower device too, but that sees only the outer
 * header. The kernel's limit on nested devices bounds the recursion.
 */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool any_in_stack(struct net_device *dev, bool (*test)(struct net_device *dev))
{
	struct net_device *lower;
	struct list_head *iter;

	if (test(dev))
		return true;
	if (!is_vlan_dev(dev) && !netif_is_macvlan(dev) && !netif_is_bridge_master(dev) &&
	    !netif_is_lag_master(dev))
		return false;
	netdev_for_each_lower_dev(dev, lower, iter)
		if (any_in_stack(lower, test))
			return true;
	return false;
}

/* Neighbours know this node's packets by their source, which these modes set to a slave's. */
static bool rewrites_source(struct net_device *dev)
{
	return netif_is_bond_master(dev) && bond_is_lb(netdev_priv(dev));
}

static bool is_gre(struct net_device *dev)
{
	return is_kind(dev, "gre") || is_kind(dev, "gretap") || is_kind(dev, "erspan");
}

bool ftr_netdev_is_gre(struct net_device *dev)
{
	return any_in_stack(dev, is_gre);
}

static const char *unsuitable_ip_tunnel(const struct net_device *dev)
{
	if (is_kind(dev, "ipip"))
		return "an ipip tunnel cannot carry IPv6; use sit or gre";
	/* IP tunnels keep their remote address in place of the broadcast address. */
	if (!memchr_inv(dev->broadcast, 0, dev->addr_len))
		return "the tunnel has no remote address";
	return dev_has_header(dev) ? WRONG_TYPE : NULL;
}

const char *ftr_netdev_unsuitable(struct net_device *dev)
{
	if (netif_is_l3_master(dev))
		return "a VRF takes no receive handler; name one of its members";
	if (dev->priv_flags & IFF_NO_RX_HANDLER)
		return "a device such as ipvlan takes no receive handler; use macvlan";
	if (is_kind(dev, KBUILD_MODNAME))
		return WRONG_TYPE;

	switch (dev->type) {
	case ARPHRD_ETHER:
		if (any_in_stack(dev, rewrites_source))
			return "balance-alb and balance-tlb bonds rewrite the source address";
		return dev->addr_len == ETH_ALEN ? NULL : WRONG_TYPE;
	case ARPHRD_TUNNEL:
	case ARPHRD_TUNNEL6:
	case ARPHRD_SIT:
	case ARPHRD_IPGRE:
	case ARPHRD_IP6GRE:
		return unsuitable_ip_tunnel(dev);
	case ARPHRD_NONE:
	case ARPHRD_PPP:
	case ARPHRD_RAWIP:
		return dev_has_header(dev) ? WRONG_TYPE : NULL;
	default:
		return WRONG_TYPE;
	}
}

const char *ftr_netdev_taken(struct net_device *dev)
{
	if (!netdev_is_rx_handler_busy(dev))
		return NULL;
	if (netif_is_bridge_port(dev))
		return "the interface is taken by a bridge; name the bridge";
	if (netif_is_lag_port(dev))
		return "the interface is taken by a bond or team; name that instead";
	if (netif_is_macvlan_port(dev))
		return "the interface is taken by macvlan; name a macvlan on it";
	return "the interface is taken by a driver such as ipvlan or macvtap";
}

bool ftr_netdev_has_link(struct net_device *dev)
{
	bool has_peer;

	/* These inherit the carrier through linkwatch, which has to wait for RTNL. */
	while (netif_carrier_ok(dev) && (is_vlan_dev(dev) || netif_is_macvlan(dev)))
		dev = is_vlan_dev(dev) ? vlan_dev_real_dev(dev) : macvlan_dev_real_dev(dev);
	if (!netif_carrier_ok(dev))
		return false;
	if (!dev->netdev_ops->ndo_get_peer_dev)
		return true;
	/* A veth that is being deleted loses its other end well before its carrier. */
	rcu_read_lock();
	has_peer = dev->netdev_ops->ndo_get_peer_dev(dev);
	rcu_read_unlock();
	return has_peer;
}
