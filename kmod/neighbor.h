/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A node heard on an interface, and the liveness of the way to it. A neighbour
 * belongs to no generation: ports of both are bound to it, so that a new
 * generation starts with the links that the old one had.
 */
#ifndef FTR_NEIGHBOR_H
#define FTR_NEIGHBOR_H

#include <linux/etherdevice.h>

#include "hello.h"
#include "interface.h"

#define FTR_MAX_TWINS		8	/* interfaces of one node heard on one of ours */
#define FTR_FREE_FLAPS		4	/* losses that bring no hold-down */
#define FTR_FLAP_HALF_LIFE_MS	8000
#define FTR_MIN_HOLD_DOWN_MS	250
#define FTR_MAX_HOLD_DOWN_MS	8000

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
	struct ftr_greeting theirs;	/* zero if it has stopped addressing this node */
	struct ftr_greeting ours;	/* as last sent */

	bool heard;
	bool left;			/* it is not heard because it said goodbye */
	bool two_way;
	unsigned int patience;		/* ticks without a hello that are forgiven */
	unsigned int missed;		/* ticks since its last hello, */
	unsigned int unaddressed;	/* and since the last one to this node */
	unsigned long deadline;		/* jiffies at which it will have been silent too long */
	bool last_chance;		/* its ticks are up, and only @deadline is awaited */

	bool held;
	unsigned long held_until;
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
		/* The address may be changing: at worst a packet is taken for a stranger's. */
		if (likely(data_race(ether_addr_equal_64bits(neighbor->ethernet.h_dest, mac))))
			return true;
	return false;
}

/* All of these need port_lock. */

/* A sound hello from a node that some port expects on @interface. */
void ftr_neighbor_heard(struct ftr_interface *interface, const struct ftr_heard *heard);

/* Counts one tick against it. */
void ftr_neighbor_tick(struct ftr_neighbor *neighbor);

/* It has been silent too long. */
void ftr_neighbor_give_up(struct ftr_neighbor *neighbor);

/* The interface can no longer send. Update the ports afterwards. */
void ftr_neighbors_lose(struct ftr_interface *interface);

/* The device's address or MTU may have changed. */
void ftr_neighbors_refresh(struct ftr_interface *interface);

/* Frees those that no port expects. Only loaded generations may still be read. */
void ftr_neighbors_prune(struct ftr_instance *ftr);

#endif
