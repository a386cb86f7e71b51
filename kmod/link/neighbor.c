// SPDX-License-Identifier: GPL-2.0-only
#include "link/neighbor.h"
#include "link/poll.h"
#include "link/port.h"
#include "link/task.h"

/* How far a goodbye may have overtaken earlier hellos. */
#define REORDER_WINDOW 16

/* The hold-down runs from the loss, so a link that was away for long comes back at once. */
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

static void update_mtu(struct ftr_neighbor *neighbor)
{
	unsigned int mtu = READ_ONCE(neighbor->interface->dev->mtu);

	WRITE_ONCE(neighbor->mtu, min_not_zero(mtu, (unsigned int)neighbor->theirs.mtu));
}

static void copy_from_device(struct ftr_neighbor *neighbor)
{
	if (neighbor->interface->ethernet)
		ether_addr_copy(neighbor->ethernet.h_source, neighbor->interface->dev->dev_addr);
	update_mtu(neighbor);
}

/* @theirs is NULL if the neighbour does not address this node. */
static void set_liveness(struct ftr_neighbor *neighbor, bool heard,
			 const struct ftr_link_state *theirs)
{
	struct ftr_interface *interface = neighbor->interface;
	bool two_way = theirs && theirs->flags & FTR_HELLO_HEARD;

	lockdep_assert_held(&interface->ftr->port_lock);
	interface->heard += heard - neighbor->heard;
	neighbor->heard = heard;
	if (!heard)
		neighbor->expiring = false;
	if (neighbor->two_way && !two_way)
		count_flap(neighbor);
	neighbor->two_way = two_way;
	if (theirs) {
		neighbor->theirs = *theirs;
		update_mtu(neighbor);
	} else {
		memset(&neighbor->theirs, 0, sizeof(neighbor->theirs));
	}
}

void ftr_neighbor_lose(struct ftr_neighbor *neighbor)
{
	if (neighbor->heard)
		set_liveness(neighbor, false, NULL);
}

static unsigned int timeout_ticks(const struct ftr_neighbor *neighbor)
{
	return DIV_ROUND_UP(neighbor->timeout_ms, neighbor->interface->ftr->hello_interval);
}

static void mark_alive(struct ftr_neighbor *neighbor)
{
	neighbor->missed = 0;
	neighbor->deadline = jiffies + msecs_to_jiffies(neighbor->timeout_ms);
	neighbor->expiring = false;
}

void ftr_neighbor_restart_timeout(struct ftr_neighbor *neighbor)
{
	mark_alive(neighbor);
	neighbor->unaddressed = 0;
}

/*
 * A neighbour sends other packets only while its own port is up, so they say as
 * much as an addressed hello. They count only in the last tick or two before the
 * timeout. A link that falls silent is thus found no later than by hellos alone.
 */
static void watch_packets(struct ftr_neighbor *neighbor)
{
	u8 first = neighbor->ethernet.h_dest[0];

	neighbor->overdue = neighbor->two_way &&
			    neighbor->unaddressed + 1 >= timeout_ticks(neighbor);
	if (neighbor->overdue)
		first |= FTR_SOURCE_OVERDUE;
	if (READ_ONCE(neighbor->source[0]) != first)
		WRITE_ONCE(neighbor->source[0], first);
}

static bool packet_has_arrived(const struct ftr_neighbor *neighbor)
{
	return neighbor->overdue && !(READ_ONCE(neighbor->source[0]) & FTR_SOURCE_OVERDUE);
}

/* Records at @first that another machine, with this address on @interface, has its key. */
static void note_duplicate(struct ftr_neighbor *first, const struct ftr_interface *interface,
			   const u8 *mac)
{
	first->duplicate.ticks = timeout_ticks(first) + 2;
	ether_addr_copy(first->duplicate.mac, mac);
	memcpy(first->duplicate.ifname, interface->name, IFNAMSIZ);
}

/* Where several drains apply, the one that keeps the most traffic off the port counts. */
static enum ftroute_drain drain_of(const struct ftr_neighbor *neighbor)
{
	if (neighbor->interface->drained)
		return FTROUTE_DRAIN_INTERFACE;
	if (neighbor->theirs.flags & FTR_HELLO_DRAINED)
		return FTROUTE_DRAIN_REMOTE_INTERFACE;
	if (neighbor->theirs.flags & FTR_HELLO_NO_TRANSIT)
		return FTROUTE_DRAIN_REMOTE_NODE;
	return neighbor->interface->ftr->drained ? FTROUTE_DRAIN_NODE : FTROUTE_DRAIN_NONE;
}

/* Updates its port in each generation. */
static void update_ports(struct ftr_neighbor *neighbor, bool tick)
{
	struct ftr_neighbor *first = NULL;
	struct ftr_generation *gen;

	WRITE_ONCE(neighbor->poller.drain, drain_of(neighbor));
	ftr_for_each_generation(gen, neighbor->interface->ftr)
		first = ftr_port_bind(gen, neighbor) ?: first;
	if (!first)
		neighbor->contested = 0;
	else if (!ftr_is_duplicate(neighbor))
		neighbor->contested += tick;
	else
		note_duplicate(first, neighbor->interface, neighbor->ethernet.h_dest);
}

/*
 * Silence is measured in ticks, so that a machine that was paused does not take
 * its neighbours for dead. But the timeout usually ends between two ticks. The
 * clock may decide when, once all other ticks have been counted, unless it is so
 * far ahead that this machine must have been paused.
 */
static void count_tick(struct ftr_neighbor *neighbor)
{
	unsigned long slack = msecs_to_jiffies(neighbor->interface->ftr->hello_interval) / 2;
	unsigned int timeout = timeout_ticks(neighbor);

	if (neighbor->hold_down && time_after_eq(jiffies, neighbor->hold_down_end))
		neighbor->hold_down = false;
	if (neighbor->duplicate.ticks)
		neighbor->duplicate.ticks--;
	if (!neighbor->heard)
		return;
	neighbor->missed++;
	neighbor->unaddressed += neighbor->two_way;
	if (neighbor->missed > timeout && time_after_eq(jiffies, neighbor->deadline))
		ftr_neighbor_lose(neighbor);
	else if (neighbor->missed > timeout || (timeout > 1 && neighbor->missed == timeout))
		neighbor->expiring = time_before(jiffies, neighbor->deadline + slack);
	else if (neighbor->two_way && neighbor->unaddressed > timeout)
		set_liveness(neighbor, true, NULL);
}

static void run_task(struct ftr_task *task, bool tick)
{
	struct ftr_neighbor *neighbor = container_of(task, struct ftr_neighbor, task);
	bool hello_due = tick || neighbor->refresh_due;

	if (neighbor->refresh_due && neighbor->interface->dev)
		copy_from_device(neighbor);
	neighbor->refresh_due = false;

	if (packet_has_arrived(neighbor))
		ftr_neighbor_restart_timeout(neighbor);
	if (neighbor->expiring && time_after_eq(jiffies, neighbor->deadline))
		ftr_neighbor_lose(neighbor);
	if (tick)
		count_tick(neighbor);
	if (neighbor->expiring)
		ftr_task_schedule_at(neighbor->interface->ftr, task, neighbor->deadline);
	watch_packets(neighbor);

	update_ports(neighbor, tick);
	if (neighbor->heard && hello_due)
		ftr_hello_neighbor(neighbor);
	else
		ftr_hello_if_changed(neighbor);
	/* The hello goes first, since the neighbour takes a test only from a node that it knows. */
	ftr_poll_run(neighbor);
}

void ftr_neighbor_refresh(struct ftr_neighbor *neighbor)
{
	neighbor->refresh_due = true;
	ftr_task_schedule(neighbor->interface->ftr, &neighbor->task);
}

static void set_mac(struct ftr_neighbor *neighbor, const u8 *mac)
{
	ether_addr_copy(neighbor->ethernet.h_dest, mac);
	ether_addr_copy(neighbor->source, mac);
	hlist_add_head_rcu(&neighbor->by_mac, &neighbor->interface->by_mac[ftr_mac_bucket(mac)]);
}

static bool has_mac(const struct ftr_neighbor *neighbor, const u8 *mac)
{
	return ether_addr_equal(neighbor->ethernet.h_dest, mac);
}

static u64 hash_key(const struct ftr_interface *interface, u64 key)
{
	return key ^ (unsigned long)interface;
}

static struct ftr_neighbor *create(struct ftr_interface *interface, const struct ftr_heard *heard)
{
	struct ftr_neighbor *neighbor = kzalloc(sizeof(*neighbor), GFP_ATOMIC | __GFP_NOWARN);

	if (!neighbor)
		return NULL;
	neighbor->poller.counts = alloc_percpu_gfp(struct ftr_packet_counts,
						   GFP_ATOMIC | __GFP_NOWARN);
	if (!neighbor->poller.counts) {
		kfree(neighbor);
		return NULL;
	}
	spin_lock_init(&neighbor->poller.lock);
	neighbor->interface = interface;
	neighbor->key = heard->key;
	neighbor->ethernet.h_proto = htons(ETH_P_IPV6);
	neighbor->penalty_halved = jiffies;
	copy_from_device(neighbor);
	set_mac(neighbor, heard->mac);
	hash_add(interface->ftr->neighbors, &neighbor->by_key, hash_key(interface, heard->key));
	list_add_tail(&neighbor->list, &interface->neighbors);
	interface->neighbor_count++;
	ftr_task_add(interface->ftr, &neighbor->task, run_task);
	return neighbor;
}

static void free_after_grace_period(struct rcu_head *rcu)
{
	struct ftr_neighbor *neighbor = container_of(rcu, struct ftr_neighbor, rcu);

	free_percpu(neighbor->poller.counts);
	kfree(neighbor);
}

void ftr_neighbor_free(struct ftr_neighbor *neighbor)
{
	ftr_neighbor_lose(neighbor);
	ftr_poll_run(neighbor);
	neighbor->interface->neighbor_count--;
	list_del(&neighbor->task.list);
	list_del(&neighbor->list);
	hash_del(&neighbor->by_key);
	hlist_del_rcu(&neighbor->by_mac);
	call_rcu(&neighbor->rcu, free_after_grace_period);
}

/*
 * A neighbour whose interface was made again keeps its record, and with it its
 * ports and its flaps. The index alone does not identify an interface, because
 * a cloned machine has the same.
 */
static struct ftr_neighbor *find_or_create(struct ftr_interface *interface,
					   const struct ftr_heard *heard)
{
	struct ftr_neighbor *neighbor, *former = NULL;
	unsigned int same_key = 0;

	hash_for_each_possible(interface->ftr->neighbors, neighbor, by_key,
			       hash_key(interface, heard->key)) {
		if (neighbor->interface != interface || neighbor->key != heard->key)
			continue;
		if (neighbor->ifindex == heard->ifindex &&
		    (neighbor->session == heard->session || has_mac(neighbor, heard->mac)))
			return neighbor;
		if (has_mac(neighbor, heard->mac) || (!former && !neighbor->heard))
			former = neighbor;
		same_key++;
	}
	if (former)
		return former;
	return same_key < FTR_MAX_SAME_KEY ? create(interface, heard) : NULL;
}

static bool is_after(u32 sequence, u32 other)
{
	return (s32)(sequence - other) > 0;
}

/*
 * A new session normally means that the neighbour has restarted. If the session
 * before it then turns out to be still running, the new one is a duplicate with
 * the same address, and is ignored for as long as the first machine is heard.
 */
static bool change_session(struct ftr_neighbor *neighbor, const struct ftr_heard *heard)
{
	if (neighbor->heard && heard->session == neighbor->ignored_session) {
		note_duplicate(neighbor, neighbor->interface, heard->mac);
		return false;
	}
	if (neighbor->heard && heard->session == neighbor->former_session &&
	    is_after(heard->sequence, neighbor->former_sequence))
		neighbor->ignored_session = neighbor->session;
	neighbor->former_session = neighbor->session;
	neighbor->former_sequence = neighbor->sequence;
	neighbor->session = heard->session;
	neighbor->ifindex = heard->ifindex;
	/* The new session knows nothing of what the old one was told. */
	ftr_neighbor_lose(neighbor);
	memset(&neighbor->ours, 0, sizeof(neighbor->ours));
	return true;
}

/* Returns false if the hello is to be ignored. */
static bool accept_hello(struct ftr_neighbor *neighbor, const struct ftr_heard *heard)
{
	if (neighbor->session != heard->session || neighbor->ifindex != heard->ifindex)
		return change_session(neighbor, heard);
	if (!neighbor->heard)
		return !neighbor->left || neighbor->sequence - heard->sequence >= REORDER_WINDOW;
	return is_after(heard->sequence, neighbor->sequence);
}

/* Returns whether anything has changed that the neighbour's ports depend on. */
static bool apply_hello(struct ftr_neighbor *neighbor, const struct ftr_heard *heard)
{
	neighbor->left = heard->goodbye;
	if (heard->goodbye) {
		ftr_neighbor_lose(neighbor);
		return true;
	}
	mark_alive(neighbor);
	if (!heard->addressed) {
		if (neighbor->heard)
			return false;
		set_liveness(neighbor, true, NULL);
		return true;
	}
	neighbor->unaddressed = 0;
	if (neighbor->heard && !memcmp(&neighbor->theirs, &heard->link, sizeof(heard->link)))
		return false;
	set_liveness(neighbor, true, &heard->link);
	return true;
}

void ftr_neighbor_heard(struct ftr_interface *interface, const struct ftr_heard *heard)
{
	struct ftr_neighbor *neighbor = find_or_create(interface, heard);

	if (!neighbor || !accept_hello(neighbor, heard))
		return;
	if (packet_has_arrived(neighbor))
		ftr_neighbor_restart_timeout(neighbor);
	neighbor->sequence = heard->sequence;
	neighbor->features = heard->features;
	neighbor->timeout_ms = heard->timeout_ms;
	if (!has_mac(neighbor, heard->mac)) {
		hlist_del_rcu(&neighbor->by_mac);
		set_mac(neighbor, heard->mac);
	}
	if (apply_hello(neighbor, heard)) {
		update_ports(neighbor, false);
		ftr_hello_if_changed(neighbor);
		ftr_poll_run(neighbor);
	}
	watch_packets(neighbor);
}
