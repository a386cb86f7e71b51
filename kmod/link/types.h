/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of interfaces, neighbours and ports, and what the data path reads of it. */
#ifndef FTR_LINK_TYPES_H
#define FTR_LINK_TYPES_H

#include <linux/etherdevice.h>

#include "node/generation.h"

#define FTR_HELLO_ADDRESSED	0x01	/* to one neighbour, whom the claims concern */
#define FTR_HELLO_HEARD		0x02
#define FTR_HELLO_HOLD_DOWN	0x04
#define FTR_HELLO_GOODBYE	0x08

#define FTR_CLAIM_LOADED	0x01
#define FTR_CLAIM_PINNED	0x02	/* the sender has pinned a port to this neighbour */

/* That a generation is loaded, and which of its parallel links this one is. */
struct ftr_claim {
	u64 fingerprint;
	u32 ordinal;		/* or FTR_NO_PORT */
	u32 flags;
};

/* What one end says of a link. It has no padding, so it can be compared as bytes. */
struct ftr_link_state {
	struct ftr_claim claims[FTR_GENERATIONS];
	u32 flags;
	u32 mtu;
};

#define FTR_MAC_BUCKETS 16

/* Under port_lock, unless it says otherwise. */
struct ftr_interface {
	struct ftr_instance *ftr;
	/*
	 * These two change under RTNL as well, and only while no packet path can
	 * reach the interface: it has no rx_handler and no port is up on it. So
	 * @dev needs no reference; its NETDEV_UNREGISTER takes it away.
	 */
	struct net_device *dev;
	bool ethernet;
	unsigned int headroom;		/* the packet paths read it with no lock */
	struct hlist_head by_mac[FTR_MAC_BUCKETS];	/* its neighbours; read under RCU */

	struct list_head list;		/* changes under RTNL as well; either lock may read */
	char name[IFNAMSIZ];		/* padded with zeroes */
	enum ftroute_state state;	/* up if it can send, whoever may listen */
	u32 session;			/* new each time that it comes up */
	u32 sequence;
	unsigned int neighbors;
	unsigned int heard;		/* how many of those are */
	unsigned int answers_due;		/* answers due to its goodbye; awaited with no lock */

	/* The last node heard that has no port here. */
	u64 unexpected_key;
	unsigned long unexpected_until;
	u8 unexpected_len;		/* 0 if there is none */
	char unexpected[FTR_MAX_NAME];
	bool miswired;			/* no neighbour has been heard beside it */
};

/* Under port_lock. The packet paths read as far as @mtu under RCU. */
struct ftr_neighbor {
	struct hlist_node by_mac;
	struct ftr_interface *interface;
	struct ethhdr ethernet __aligned(2);	/* of a frame to it; its address is 0 on a tunnel */
	unsigned int mtu;			/* the smaller of the two ends' */

	struct hlist_node by_key;
	u64 key;
	u32 ifindex;			/* these three are of its own interface */
	u32 session;
	u32 sequence;
	struct ftr_link_state theirs;	/* zero if it has stopped addressing this node */
	struct ftr_link_state ours;	/* as last sent */

	bool heard;
	bool left;			/* it is not heard because it said goodbye */
	bool two_way;
	unsigned int timeout;		/* ticks without a hello that are forgiven */
	unsigned int missed;		/* ticks since its last hello, */
	unsigned int unaddressed;	/* and since the last one to this node */
	unsigned long deadline;		/* jiffies at which it will have been silent too long */
	bool last_chance;		/* its ticks are up, and only @deadline is awaited */

	bool hold_down;
	unsigned long hold_down_end;
	unsigned int penalty;
	unsigned long penalty_halved;
	u32 flaps;

	struct rcu_head rcu;
};

/* The body must not be followed by an else. */
#define ftr_for_each_neighbor_of(neighbor, ftr, node_key)			\
	hash_for_each_possible((ftr)->neighbors, neighbor, by_key, node_key)	\
		if ((neighbor)->key == (node_key))

static inline unsigned int ftr_mac_bucket(const u8 *mac)
{
	return mac[ETH_ALEN - 1] % FTR_MAC_BUCKETS;
}

/* Where a packet on @interface came from. */
static inline const u8 *ftr_source_mac(const struct ftr_interface *interface,
				       const struct sk_buff *skb)
{
	static const u8 none[ETH_ALEN + 2] __aligned(2);

	return likely(interface->ethernet) ? eth_hdr(skb)->h_source : none;
}

/* A neighbour whose port has just died still counts: its last packets are on their way. */
static __always_inline bool ftr_from_neighbor(const struct ftr_interface *interface,
					      const struct sk_buff *skb)
{
	const u8 *mac = ftr_source_mac(interface, skb);
	const struct ftr_neighbor *neighbor;

	hlist_for_each_entry_rcu_bh(neighbor, &interface->by_mac[ftr_mac_bucket(mac)], by_mac)
		/* The address may be changing: at worst a packet is taken for another sender's. */
		if (likely(data_race(ether_addr_equal_64bits(neighbor->ethernet.h_dest, mac))))
			return true;
	return false;
}

/* Under port_lock. */
struct ftr_binding {
	struct ftr_neighbor *neighbor;	/* it stays when the neighbour falls silent */
	struct ftr_interface *pin;	/* set before the generation is published, and fixed */
	u64 since;			/* ftr_now() when it got its state */
	enum ftroute_state state;
	bool pinned;			/* @pin is set when the generation is installed */
};

/* Where the port is pinned or was last heard, or NULL. */
static inline struct ftr_interface *ftr_binding_interface(const struct ftr_binding *binding)
{
	return binding->neighbor ? binding->neighbor->interface : binding->pin;
}

/* Who is behind @port, or NULL if it is dead. The carrier's notifier can be a second late. */
static __always_inline struct ftr_neighbor *ftr_next_hop(const struct ftr_generation *gen, u16 port)
{
	struct ftr_neighbor *neighbor = rcu_dereference_bh(gen->next_hops[port]);

	return neighbor && netif_carrier_ok(neighbor->interface->dev) ? neighbor : NULL;
}

#endif
