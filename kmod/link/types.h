/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of interfaces, neighbours and ports, and what the data path reads of it. */
#ifndef FTR_LINK_TYPES_H
#define FTR_LINK_TYPES_H

#include <linux/etherdevice.h>

#include "core/health.h"
#include "node/generation.h"

#define FTR_HELLO_ADDRESSED	0x01	/* to one neighbour, whom the claims concern */
#define FTR_HELLO_HEARD		0x02
#define FTR_HELLO_HOLD_DOWN	0x04
#define FTR_HELLO_GOODBYE	0x08
#define FTR_HELLO_DUPLICATE	0x10	/* the sender has another machine as this neighbour */
#define FTR_HELLO_DRAINED	0x20	/* traffic should keep off this link */
#define FTR_HELLO_NO_TRANSIT	0x40	/* only traffic for the sender itself should take it */

/* What a node can do. Every hello lists it; those of the first release list nothing. */
#define FTR_FEATURE_VERSION_2	0x0001	/* it forwards version 2 of the wire format */
#define FTR_FEATURE_ANSWERS	0x0002	/* it counts marks and answers polls */
#define FTR_FEATURE_DRAIN	0x0004	/* it heeds the two flags that drain a link */

#define FTR_CLAIM_LOADED	0x01
#define FTR_CLAIM_PINNED	0x02	/* the sender has pinned a port to this neighbour */

/* Says that a generation is loaded, and which of its parallel links this link is. */
struct ftr_claim {
	u64 fingerprint;
	u32 ordinal;		/* or FTR_NO_PORT */
	u32 flags;
};

/* What one end's hellos say about a link. It has no padding, so memcmp() can compare it. */
struct ftr_link_state {
	struct ftr_claim claims[FTR_GENERATIONS];
	u32 flags;
	u32 mtu;
};

/* The recurring work of one interface or neighbour; see link/task.h. */
struct ftr_task {
	struct list_head list;
	/* Called under port_lock. @tick is set if the hello timer has fired since the last call. */
	void (*run)(struct ftr_task *task, bool tick);
	unsigned int last_tick;
};

/* A generation that names an interface, in a range of gen->parts.uses. */
struct ftr_interface_user {
	struct ftr_generation *gen;
	u16 first;
	u16 end;
	u16 next;	/* the ports pinned by the uses from here on still need an update */
};

#define FTR_MAC_BUCKETS 16

/* Protected by port_lock, unless a comment says otherwise. */
struct ftr_interface {
	struct ftr_instance *ftr;
	/*
	 * These two change under RTNL as well, and only while no packet path can
	 * reach the interface: it has no rx_handler and no port is up on it. @dev
	 * needs no reference, because NETDEV_UNREGISTER clears it.
	 */
	struct net_device *dev;
	bool ethernet;
	/* These three are written under RTNL alone, and the packet paths read them with no lock. */
	bool segment_first;		/* see ftr_netdev_is_gre() */
	unsigned int headroom;		/* that the device needs */
	unsigned int fast_headroom;	/* the same, or UINT_MAX to send all by the slow path */
	struct hlist_head by_mac[FTR_MAC_BUCKETS];	/* its neighbours; read under RCU */

	/* These change under RTNL as well, so either lock is enough to read them. */
	struct list_head list;
	struct ftr_interface_user users[FTR_GENERATIONS + 1];	/* the last may be loading */
	unsigned int user_count;
	char name[IFNAMSIZ];		/* as its newest user names it, padded with zeroes */
	const char *reason;		/* why it is unusable, or NULL */
	bool drained;

	struct ftr_task task;
	enum ftroute_state state;	/* up if it can send, even if nobody is heard */
	u32 session;			/* new each time that it comes up */
	u32 sequence;
	bool hello_due;

	/* Neighbours are added at any time, but removed only under RTNL as well. */
	struct list_head neighbors;
	unsigned int neighbor_count;
	unsigned int heard;		/* how many of them are heard */

	struct list_head leaving;	/* under RTNL alone; see link/goodbye.c */
	unsigned int answers_due;	/* to its goodbye; the waiter reads it with no lock */

	/* The node last heard that has no port here. */
	u64 unexpected_key;
	unsigned long unexpected_until;
	u8 unexpected_len;		/* 0 if there is none */
	char unexpected[FTR_MAX_NAME];
	bool miswired;			/* it is the only node that is heard */
};

/* Another machine that is loaded as the same node as a neighbour. */
struct ftr_duplicate {
	unsigned int ticks;		/* until it is forgotten; 0 if there is none */
	u8 mac[ETH_ALEN] __aligned(2);
	char ifname[IFNAMSIZ];
};

/* Each CPU has its own. Packets are counted by the colour of their mark. */
struct ftr_packet_counts {
	unsigned long sent[FTR_COLORS];
	unsigned long received[FTR_COLORS];
	unsigned long sent_bytes;
	unsigned long received_bytes;
	unsigned long dropped;		/* on their way out */
};

/* The health of the link to one neighbour; see link/poll.h. */
struct ftr_poller {
	/* The packet paths use these with no lock. A race costs one poll or one answer. */
	struct ftr_packet_counts __percpu *counts;
	unsigned long checked;		/* the last jiffy in which a packet was considered */
	bool wanted;			/* these two are noted for the next struct ftr_moment */
	bool congested;
	u8 answered;			/* the mark of the neighbour's last poll */

	/* These are written under @lock, and read with none. */
	union {
		struct {
			u8 suspicion;	/* enum ftr_suspicion */
			u8 drain;	/* enum ftroute_drain; written under port_lock instead */
		};
		u16 degraded;		/* lets the fast path test both at once */
	};
	u8 color;
	bool confirmed;
	bool running;			/* it changes under port_lock as well */
	u32 rtt;			/* microseconds, or 0 */
	u32 loss;			/* millionths */

	spinlock_t lock;		/* guards the rest; it may be taken under port_lock */
	u32 wait;			/* microseconds for which the task was last put off, or 0 */
	u32 queue_drops;
	struct in6_addr source;		/* for tests: those of the last packet with a poll */
	struct in6_addr destination;
	struct ftr_health health;
};

/* Set in the first byte of a neighbour's @source; no sender's address has this bit. */
#define FTR_SOURCE_OVERDUE 0x01

/* Protected by port_lock. The packet paths read the fields up to @poller under RCU. */
struct ftr_neighbor {
	struct hlist_node by_mac;
	struct ftr_interface *interface;
	u8 source[ETH_ALEN + 2] __aligned(2);	/* its address; see ftr_from_neighbor() */
	struct ethhdr ethernet __aligned(2);	/* of a frame to it; its address is 0 on a tunnel */
	unsigned int mtu;			/* the smaller of the two ends' */
	struct ftr_poller poller;

	struct hlist_node by_key;
	struct list_head list;		/* of its interface */
	struct ftr_task task;
	u64 key;
	u32 ifindex;			/* these three describe the interface at its end */
	u32 session;
	u32 sequence;
	u16 features;			/* FTR_FEATURE_* */
	struct ftr_link_state theirs;	/* zero if it has stopped addressing this node */
	struct ftr_link_state ours;	/* as last sent */
	bool refresh_due;		/* the device or the timers have changed */

	bool heard;
	bool left;			/* it is not heard because it said goodbye */
	bool two_way;
	unsigned int timeout_ms;	/* its hello interval times its multiplier */
	unsigned int missed;		/* ticks since its last hello */
	unsigned int unaddressed;	/* ticks since its last hello to this node */
	unsigned long deadline;		/* jiffies at which @timeout_ms has passed */
	bool expiring;			/* it has missed enough ticks, and dies at @deadline */
	bool overdue;			/* its other packets count in place of hellos */

	bool hold_down;
	unsigned long hold_down_end;
	unsigned int penalty;
	unsigned long penalty_halved;
	u32 flaps;

	u32 former_session;		/* the session that @session replaced */
	u32 former_sequence;
	u32 ignored_session;		/* of a duplicate that has the same address */
	unsigned int contested;		/* ticks for which it has claimed another's port */
	struct ftr_duplicate duplicate;

	struct rcu_head rcu;
};

/* A conflict of claims that lasts this many ticks is no mere crossing of hellos. */
#define FTR_DUPLICATE_TICKS 5

static inline bool ftr_is_duplicate(const struct ftr_neighbor *neighbor)
{
	return neighbor->contested >= FTR_DUPLICATE_TICKS;
}

static inline unsigned int ftr_mac_bucket(const u8 *mac)
{
	return mac[ETH_ALEN - 1] % FTR_MAC_BUCKETS;
}

/* Returns the source address of a packet that arrived on @interface. */
static inline const u8 *ftr_source_mac(const struct ftr_interface *interface,
				       const struct sk_buff *skb)
{
	static const u8 none[ETH_ALEN + 2] __aligned(2);

	return likely(interface->ethernet) ? eth_hdr(skb)->h_source : none;
}

/*
 * Returns the neighbour that sent the packet, or NULL. One whose port has just died
 * counts too, since its last packets are still on their way. If the address is
 * changing meanwhile, the worst result is one packet dropped.
 *
 * A full queue drops hellos, so other packets must be able to keep a neighbour
 * alive, but the fast path should not pay for that. When hellos are overdue,
 * FTR_SOURCE_OVERDUE makes the first loop fail. The second loop then clears the
 * bit, which tells the neighbour's task that a packet has arrived.
 */
static __always_inline struct ftr_neighbor *ftr_from_neighbor(const struct ftr_interface *interface,
							      const struct sk_buff *skb)
{
	const u8 *mac = ftr_source_mac(interface, skb);
	const struct hlist_head *bucket = &interface->by_mac[ftr_mac_bucket(mac)];
	struct ftr_neighbor *neighbor;

	hlist_for_each_entry_rcu_bh(neighbor, bucket, by_mac) {
		/* While an address changes, a torn read costs one packet at most. */
		if (likely(data_race(ether_addr_equal_64bits(neighbor->source, mac))))
			return neighbor;
	}
	hlist_for_each_entry_rcu_bh(neighbor, bucket, by_mac) {
		/* The same holds here. */
		if (data_race(ether_addr_equal(neighbor->ethernet.h_dest, mac))) {
			WRITE_ONCE(neighbor->source[0], mac[0]);
			return neighbor;
		}
	}
	return NULL;
}

/* The link behind one port of a generation. Protected by port_lock. */
struct ftr_binding {
	struct ftr_neighbor *neighbor;	/* it stays when the neighbour falls silent */
	struct ftr_interface *pin;	/* set before the generation is published, and fixed */
	u64 since;			/* ftr_now() when it got its state */
	enum ftroute_state state;	/* the slow path reads it with no lock */
	bool pinned;			/* the load request pins this port */
	bool group_pinned;		/* it pins some port to the same node */
	bool duplicate;			/* these three as last announced */
	u8 suspicion;
	u8 drain;
	atomic_long_t repaired;		/* data that found the port dead; these need no lock */
	atomic_long_t turned;
};

/* Returns the interface on which the port is pinned or was last heard, or NULL. */
static inline struct ftr_interface *ftr_binding_interface(const struct ftr_binding *binding)
{
	return binding->neighbor ? binding->neighbor->interface : binding->pin;
}

/* Whether the port's link is known to have no way round it. */
static inline bool ftr_is_bridge(const struct ftr_table *table, u16 port)
{
	return table->params.repairs && !table->ports[port].bypass.len;
}

/*
 * Returns the neighbour behind @port, or NULL if the port is dead. The carrier
 * is tested here because its notifier can be a second late.
 */
static __always_inline struct ftr_neighbor *ftr_next_hop(const struct ftr_generation *gen, u16 port)
{
	struct ftr_neighbor *neighbor = rcu_dereference_bh(gen->next_hops[port]);

	return neighbor && netif_carrier_ok(neighbor->interface->dev) ? neighbor : NULL;
}

#endif
