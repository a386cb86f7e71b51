// SPDX-License-Identifier: GPL-2.0-only
#include "link/neighbor.h"
#include "link/port.h"

#define for_each_neighbor_on(neighbor, on, bucket)			\
	for ((bucket) = 0; (bucket) < FTR_MAC_BUCKETS; (bucket)++)	\
		hlist_for_each_entry(neighbor, &(on)->by_mac[bucket], by_mac)

/* Updates the ports to the neighbour's node, and tells that node of any change. */
static void update_ports(const struct ftr_neighbor *changed)
{
	struct ftr_instance *ftr = changed->interface->ftr;
	struct ftr_neighbor *neighbor;

	ftr_ports_update(ftr, changed->key);
	ftr_for_each_neighbor_of(neighbor, ftr, changed->key)
		ftr_hello_if_changed(neighbor);
}

void ftr_neighbors_update(struct ftr_instance *ftr)
{
	struct ftr_neighbor *neighbor;
	struct ftr_generation *gen;
	unsigned int bucket;

	ftr_for_each_generation(gen, ftr)
		ftr_ports_update_generation(gen, NULL);
	hash_for_each(ftr->neighbors, bucket, neighbor, by_key)
		ftr_hello_if_changed(neighbor);
}

/* The wait runs from the loss, so a link that was away for long comes back at once. */
static void count_flap(struct ftr_neighbor *neighbor)
{
	unsigned long half_life = msecs_to_jiffies(FTR_FLAP_HALF_LIFE_MS);
	unsigned long halvings = (jiffies - neighbor->penalty_halved) / half_life;
	const unsigned int most = ilog2(FTR_MAX_HOLD_DOWN_MS / FTR_MIN_HOLD_DOWN_MS);
	unsigned int doublings;

	neighbor->flaps++;
	neighbor->penalty_halved += halvings * half_life;
	neighbor->penalty >>= min(halvings, 31UL);
	if (++neighbor->penalty <= FTR_FREE_FLAPS)
		return;
	doublings = min(neighbor->penalty - FTR_FREE_FLAPS - 1, most);
	neighbor->penalty = FTR_FREE_FLAPS + 1 + doublings;
	neighbor->hold_down = true;
	neighbor->hold_down_end = jiffies + msecs_to_jiffies(FTR_MIN_HOLD_DOWN_MS << doublings);
}

static void take_mtu(struct ftr_neighbor *neighbor)
{
	unsigned int mtu = READ_ONCE(neighbor->interface->dev->mtu);

	WRITE_ONCE(neighbor->mtu, min_not_zero(mtu, (unsigned int)neighbor->theirs.mtu));
}

/* @theirs is NULL if it no longer addresses this node. */
static void set_liveness(struct ftr_neighbor *neighbor, bool heard,
			 const struct ftr_link_state *theirs)
{
	struct ftr_interface *interface = neighbor->interface;
	bool two_way = theirs && theirs->flags & FTR_HELLO_HEARD;

	lockdep_assert_held(&interface->ftr->port_lock);
	interface->heard += heard - neighbor->heard;
	neighbor->heard = heard;
	if (!heard)
		neighbor->last_chance = false;
	if (heard)
		interface->miswired = false;
	if (neighbor->two_way && !two_way)
		count_flap(neighbor);
	neighbor->two_way = two_way;
	if (theirs) {
		neighbor->theirs = *theirs;
		take_mtu(neighbor);
	} else {
		memset(&neighbor->theirs, 0, sizeof(neighbor->theirs));
	}
}

static void set_mac(struct ftr_neighbor *neighbor, const u8 *mac)
{
	ether_addr_copy(neighbor->ethernet.h_dest, mac);
	hlist_add_head_rcu(&neighbor->by_mac, &neighbor->interface->by_mac[ftr_mac_bucket(mac)]);
}

static void refresh(struct ftr_neighbor *neighbor)
{
	if (neighbor->interface->ethernet)
		ether_addr_copy(neighbor->ethernet.h_source, neighbor->interface->dev->dev_addr);
	take_mtu(neighbor);
}

static struct ftr_neighbor *create(struct ftr_interface *interface, const struct ftr_heard *heard)
{
	struct ftr_neighbor *neighbor = kzalloc(sizeof(*neighbor), GFP_ATOMIC | __GFP_NOWARN);

	if (!neighbor)
		return NULL;
	neighbor->interface = interface;
	neighbor->key = heard->key;
	neighbor->ethernet.h_proto = htons(ETH_P_IPV6);
	neighbor->penalty_halved = jiffies;
	refresh(neighbor);
	set_mac(neighbor, heard->mac);
	hash_add(interface->ftr->neighbors, &neighbor->by_key, neighbor->key);
	interface->neighbors++;
	return neighbor;
}

/* A neighbour whose interface was made again keeps its record, and so its ports and its flaps. */
static struct ftr_neighbor *find_or_create(struct ftr_interface *interface,
					   const struct ftr_heard *heard)
{
	struct ftr_neighbor *neighbor, *former = NULL;
	unsigned int same_key = 0;

	ftr_for_each_neighbor_of(neighbor, interface->ftr, heard->key) {
		if (neighbor->interface != interface)
			continue;
		if (neighbor->ifindex == heard->ifindex)
			return neighbor;
		if (ether_addr_equal(neighbor->ethernet.h_dest, heard->mac) ||
		    (!former && !neighbor->heard))
			former = neighbor;
		same_key++;
	}
	if (former)
		return former;
	return same_key < FTR_MAX_SAME_KEY ? create(interface, heard) : NULL;
}

/* Returns whether anything has changed that its ports depend on. */
static bool take_hello(struct ftr_neighbor *neighbor, const struct ftr_heard *heard)
{
	neighbor->left = heard->goodbye;
	if (heard->goodbye) {
		set_liveness(neighbor, false, NULL);
		return true;
	}
	neighbor->missed = 0;
	if (!heard->addressed) {
		if (neighbor->heard)
			return false;
		set_liveness(neighbor, true, NULL);
		return true;
	}
	neighbor->unaddressed = 0;
	if (neighbor->heard &&
	    !memcmp(&neighbor->theirs, &heard->link, sizeof(heard->link)))
		return false;
	set_liveness(neighbor, true, &heard->link);
	return true;
}

void ftr_neighbor_heard(struct ftr_interface *interface, const struct ftr_heard *heard)
{
	struct ftr_neighbor *neighbor = find_or_create(interface, heard);
	struct ftr_instance *ftr = interface->ftr;

	if (!neighbor)
		return;
	if (neighbor->session != heard->session || neighbor->ifindex != heard->ifindex) {
		/* It has started afresh, and knows nothing of what it was told. */
		set_liveness(neighbor, false, NULL);
		memset(&neighbor->ours, 0, sizeof(neighbor->ours));
		neighbor->session = heard->session;
		neighbor->ifindex = heard->ifindex;
	} else if (neighbor->heard && (s32)(heard->sequence - neighbor->sequence) <= 0) {
		return;
	} else if (neighbor->left && neighbor->sequence - heard->sequence < 16) {
		/* Its goodbye overtook this one. */
		return;
	}
	neighbor->sequence = heard->sequence;
	neighbor->timeout = DIV_ROUND_UP(heard->timeout_ms, ftr->hello_interval);
	neighbor->deadline = jiffies + msecs_to_jiffies(heard->timeout_ms);
	neighbor->last_chance = false;
	if (!ether_addr_equal(neighbor->ethernet.h_dest, heard->mac)) {
		hlist_del_rcu(&neighbor->by_mac);
		set_mac(neighbor, heard->mac);
	}
	if (take_hello(neighbor, heard))
		update_ports(neighbor);
}

void ftr_neighbor_give_up(struct ftr_neighbor *neighbor)
{
	set_liveness(neighbor, false, NULL);
	update_ports(neighbor);
}

/* Ticks, not time: when this machine stands still, its neighbours are not to blame. */
void ftr_neighbor_tick(struct ftr_neighbor *neighbor)
{
	bool changed = neighbor->hold_down && time_after_eq(jiffies, neighbor->hold_down_end);

	if (changed)
		neighbor->hold_down = false;
	if (neighbor->heard && ++neighbor->missed > neighbor->timeout) {
		set_liveness(neighbor, false, NULL);
		changed = true;
	} else if (neighbor->two_way && ++neighbor->unaddressed > neighbor->timeout) {
		set_liveness(neighbor, true, NULL);
		changed = true;
	}
	if (changed)
		update_ports(neighbor);
	else if (neighbor->heard)
		ftr_hello_neighbor(neighbor);
}

void ftr_neighbors_lose(struct ftr_interface *interface)
{
	struct ftr_neighbor *neighbor;
	unsigned int bucket;

	for_each_neighbor_on(neighbor, interface, bucket)
		set_liveness(neighbor, false, NULL);
}

void ftr_neighbors_refresh(struct ftr_interface *interface)
{
	struct ftr_neighbor *neighbor;
	unsigned int bucket;

	for_each_neighbor_on(neighbor, interface, bucket) {
		refresh(neighbor);
		if (neighbor->heard)
			ftr_hello_neighbor(neighbor);
	}
}

void ftr_neighbors_prune(struct ftr_instance *ftr)
{
	struct ftr_neighbor *neighbor;
	struct hlist_node *next;
	unsigned int bucket;

	hash_for_each_safe(ftr->neighbors, bucket, next, neighbor, by_key) {
		if (ftr_ports_expect(neighbor->interface, neighbor->key))
			continue;
		set_liveness(neighbor, false, NULL);
		neighbor->interface->neighbors--;
		hash_del(&neighbor->by_key);
		hlist_del_rcu(&neighbor->by_mac);
		kfree_rcu(neighbor, rcu);
	}
}
