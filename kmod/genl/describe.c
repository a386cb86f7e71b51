// SPDX-License-Identifier: GPL-2.0-only
#include <net/netlink.h>

#include "control/avoid.h"
#include "genl/describe.h"
#include "link/poll.h"
#include "node/counters.h"

/* The core's values go into attributes as they are. */
#define assert_same(uapi, core) static_assert((int)(uapi) == (int)(core))

assert_same(FTROUTE_SUSPICION_UNANSWERED, FTR_UNANSWERED);
assert_same(FTROUTE_SUSPICION_LARGE, FTR_DROPS_LARGE);
assert_same(FTROUTE_SUSPICION_LOSSY, FTR_LOSSY);
assert_same(FTROUTE_CAUSE_UNHEARD, FTR_CAUSE_UNHEARD);
assert_same(FTROUTE_CAUSE_NO_GENERATION, FTR_CAUSE_NO_GENERATION);
assert_same(FTROUTE_CAUSE_DRAINED, FTR_CAUSE_DRAINED);
assert_same(FTROUTE_CAUSE_SUSPECT, FTR_CAUSE_SUSPECT);
assert_same(FTROUTE_CAUSE_NARROW, FTR_CAUSE_NARROW);

#define put_u64(message, set, name, value) \
	nla_put_u64_64bit(message, FTROUTE_A_##set##_##name, value, FTROUTE_A_##set##_PAD)

int ftr_put_name(struct sk_buff *message, int type, struct ftr_bytes name)
{
	struct nlattr *attr;

	if (!name.len)
		return 0;
	attr = nla_reserve(message, type, name.len + 1);
	if (!attr)
		return -EMSGSIZE;
	memcpy_and_pad(nla_data(attr), name.len + 1, name.data, name.len, 0);
	return 0;
}

static int put_flag(struct sk_buff *message, int type, bool set)
{
	return set ? nla_put_flag(message, type) : 0;
}

static u64 age(u64 since)
{
	return ftr_now() - since;
}

int ftr_describe_node(struct sk_buff *message, struct ftr_instance *ftr)
{
	unsigned int packets, bytes;

	spin_lock_bh(&ftr->source_lock);
	packets = ftr->held_packets;
	bytes = ftr->held_bytes;
	spin_unlock_bh(&ftr->source_lock);
	return ftr_put_name(message, FTROUTE_A_NODE_NAME, ftr_any_generation(ftr)->table->name) ||
	       nla_put_u32(message, FTROUTE_A_NODE_IFINDEX, ftr->dev->ifindex) ||
	       nla_put_u32(message, FTROUTE_A_NODE_HELLO_INTERVAL, ftr->hello_interval) ||
	       nla_put_u32(message, FTROUTE_A_NODE_HELLO_MULTIPLIER, ftr->hello_multiplier) ||
	       nla_put_u32(message, FTROUTE_A_NODE_HELD_PACKETS, packets) ||
	       nla_put_u32(message, FTROUTE_A_NODE_HELD_BYTES, bytes) ||
	       put_flag(message, FTROUTE_A_NODE_DRAINED, ftr->drained) ||
	       put_flag(message, FTROUTE_A_NODE_POLLS_OFF, !ftr->polls);
}

static int put_counter(struct sk_buff *message, int type, const char *name, u64 value)
{
	struct nlattr *nest = nla_nest_start(message, type);

	if (!nest || nla_put_string(message, FTROUTE_A_COUNTER_NAME, name) ||
	    put_u64(message, COUNTER, VALUE, value))
		return -EMSGSIZE;
	nla_nest_end(message, nest);
	return 0;
}

int ftr_describe_counters(struct sk_buff *message, struct ftr_instance *ftr)
{
	enum ftr_counter counter;
	int err = 0;

	for (counter = 0; !err && counter < FTR_COUNTERS; counter++)
		err = put_counter(message, FTROUTE_A_STATS_COUNTER, ftr_counter_name(counter),
				  ftr_counter_read(ftr, counter));
	return err;
}

int ftr_describe_port_counters(struct sk_buff *message, const struct ftr_generation *gen, u16 port)
{
	const struct ftr_binding *binding = &gen->bindings[port];
	const int type = FTROUTE_A_PORT_COUNTER;
	struct ftr_packet_counts sum = {};

	if (binding->neighbor)
		ftr_poll_counts(&binding->neighbor->poller, &sum);
	return put_counter(message, type, "sent", sum.sent[0] + sum.sent[1]) ||
	       put_counter(message, type, "sent_bytes", sum.sent_bytes) ||
	       put_counter(message, type, "received", sum.received[0] + sum.received[1]) ||
	       put_counter(message, type, "received_bytes", sum.received_bytes) ||
	       put_counter(message, type, "dropped", sum.dropped) ||
	       put_counter(message, type, "repaired", atomic_long_read(&binding->repaired)) ||
	       put_counter(message, type, "turned", atomic_long_read(&binding->turned));
}

int ftr_describe_generation(struct sk_buff *message, const struct ftr_generation *gen)
{
	const struct ftr_table *table = gen->table;

	return put_u64(message, GENERATION, FINGERPRINT, ftr_fingerprint(gen)) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_STATE, gen->state) ||
	       put_u64(message, GENERATION, AGE, age(gen->loaded)) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_NODE, table->node) ||
	       nla_put(message, FTROUTE_A_GENERATION_ADDRESS6, 16, table->address6) ||
	       nla_put(message, FTROUTE_A_GENERATION_ADDRESS4, 4, table->address4) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_NODES, table->params.nodes) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_PORTS, table->port_count) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_TREES, table->tree_count) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_PEERS, gen->directory->count) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_TABLE_BYTES, gen->parts.table.len) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_DIRECTORY_BYTES,
			   gen->parts.directory.len) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_LINK_MTU, table->params.mtu) ||
	       nla_put_u32(message, FTROUTE_A_GENERATION_MTU, ftr_inner_mtu(&table->params));
}

int ftr_describe_peer(struct sk_buff *message, const struct ftr_generation *gen, u32 peer)
{
	const struct ftr_peer *entry = &gen->directory->peers[peer];

	return put_u64(message, PEER, FINGERPRINT, ftr_fingerprint(gen)) ||
	       nla_put_u32(message, FTROUTE_A_PEER_NODE, entry->node) ||
	       ftr_put_name(message, FTROUTE_A_PEER_NAME, entry->name) ||
	       nla_put(message, FTROUTE_A_PEER_ADDRESS6, 16, entry->address6) ||
	       nla_put(message, FTROUTE_A_PEER_ADDRESS4, 4, entry->address4);
}

static struct ftr_bytes unexpected_of(const struct ftr_interface *interface)
{
	return (struct ftr_bytes){ (const u8 *)interface->unexpected, interface->unexpected_len };
}

static int put_reason(struct sk_buff *message, int type, const struct ftr_interface *interface)
{
	return interface->reason ? nla_put_string(message, type, interface->reason) : 0;
}

static int put_duplicate(struct sk_buff *message, const struct ftr_duplicate *duplicate)
{
	return nla_put_string(message, FTROUTE_A_PORT_DUPLICATE_IFNAME, duplicate->ifname) ||
	       (!is_zero_ether_addr(duplicate->mac) &&
		nla_put(message, FTROUTE_A_PORT_DUPLICATE_MAC, ETH_ALEN, duplicate->mac));
}

static int put_port_interface(struct sk_buff *message, const struct ftr_interface *interface)
{
	return nla_put_string(message, FTROUTE_A_PORT_IFNAME, interface->name) ||
	       put_reason(message, FTROUTE_A_PORT_REASON, interface) ||
	       (interface->dev &&
		nla_put_u32(message, FTROUTE_A_PORT_IFINDEX, interface->dev->ifindex)) ||
	       (interface->miswired &&
		ftr_put_name(message, FTROUTE_A_PORT_STRANGER, unexpected_of(interface)));
}

static int put_port_neighbor(struct sk_buff *message, const struct ftr_neighbor *neighbor,
			     unsigned int needed_mtu)
{
	long hold_down = neighbor->hold_down ? neighbor->hold_down_end - jiffies : 0;
	u32 rtt = READ_ONCE(neighbor->poller.rtt), loss = READ_ONCE(neighbor->poller.loss);

	return (neighbor->interface->ethernet &&
		nla_put(message, FTROUTE_A_PORT_MAC, ETH_ALEN, neighbor->ethernet.h_dest)) ||
	       nla_put_u32(message, FTROUTE_A_PORT_MTU, neighbor->mtu) ||
	       put_flag(message, FTROUTE_A_PORT_NARROW, neighbor->mtu < needed_mtu) ||
	       nla_put_u32(message, FTROUTE_A_PORT_FLAPS, neighbor->flaps) ||
	       put_flag(message, FTROUTE_A_PORT_IGNORES_DRAIN,
			!(neighbor->features & FTR_FEATURE_DRAIN)) ||
	       (neighbor->duplicate.ticks && put_duplicate(message, &neighbor->duplicate)) ||
	       (rtt && (nla_put_u32(message, FTROUTE_A_PORT_RTT, rtt) ||
			nla_put_u32(message, FTROUTE_A_PORT_LOSS, loss))) ||
	       (hold_down > 0 &&
		nla_put_u32(message, FTROUTE_A_PORT_HOLD_DOWN, jiffies_to_msecs(hold_down)));
}

int ftr_describe_port(struct sk_buff *message, const struct ftr_generation *gen, u16 port)
{
	const struct ftr_binding *binding = &gen->bindings[port];
	const struct ftr_interface *interface = ftr_binding_interface(binding);
	const struct ftr_port *entry = &gen->table->ports[port];

	lockdep_assert_held(&gen->ftr->port_lock);
	return put_u64(message, PORT, FINGERPRINT, ftr_fingerprint(gen)) ||
	       nla_put_u32(message, FTROUTE_A_PORT_PORT, port) ||
	       nla_put_u32(message, FTROUTE_A_PORT_LINK, entry->link) ||
	       ftr_put_name(message, FTROUTE_A_PORT_NEIGHBOR, entry->name) ||
	       nla_put_u32(message, FTROUTE_A_PORT_ORDINAL, entry->ordinal) ||
	       nla_put_u32(message, FTROUTE_A_PORT_STATE, binding->state) ||
	       nla_put_u32(message, FTROUTE_A_PORT_SUSPICION, binding->suspicion) ||
	       nla_put_u32(message, FTROUTE_A_PORT_DRAIN, binding->drain) ||
	       put_flag(message, FTROUTE_A_PORT_BRIDGE, ftr_is_bridge(gen->table, port)) ||
	       put_u64(message, PORT, AGE, age(binding->since)) ||
	       put_flag(message, FTROUTE_A_PORT_PINNED, binding->pinned) ||
	       (interface && put_port_interface(message, interface)) ||
	       (binding->neighbor &&
		put_port_neighbor(message, binding->neighbor, gen->table->params.mtu));
}

static enum ftroute_state interface_state(const struct ftr_interface *interface)
{
	if (interface->state != FTROUTE_STATE_UP || interface->heard)
		return interface->state;
	if (interface->miswired)
		return FTROUTE_STATE_MISWIRED;
	return interface->neighbor_count ? FTROUTE_STATE_SILENT : FTROUTE_STATE_UNHEARD;
}

int ftr_describe_interface(struct sk_buff *message, const struct ftr_interface *interface)
{
	const struct net_device *dev = interface->dev;

	lockdep_assert_held(&interface->ftr->port_lock);
	return nla_put_string(message, FTROUTE_A_INTERFACE_IFNAME, interface->name) ||
	       nla_put_u32(message, FTROUTE_A_INTERFACE_STATE, interface_state(interface)) ||
	       put_reason(message, FTROUTE_A_INTERFACE_REASON, interface) ||
	       nla_put_u32(message, FTROUTE_A_INTERFACE_NEIGHBORS, interface->heard) ||
	       put_flag(message, FTROUTE_A_INTERFACE_DRAINED, interface->drained) ||
	       ftr_put_name(message, FTROUTE_A_INTERFACE_STRANGER, unexpected_of(interface)) ||
	       (dev && (nla_put_u32(message, FTROUTE_A_INTERFACE_IFINDEX, dev->ifindex) ||
			nla_put_u32(message, FTROUTE_A_INTERFACE_MTU, dev->mtu)));
}

int ftr_describe_fault(struct sk_buff *message, const struct ftr_generation *gen,
		       const struct ftr_fault_info *fault, enum ftroute_fault_state state)
{
	struct ftr_bytes note = {};

	if (fault->avoided)
		note = ftr_avoided_note(gen, fault->link);
	return put_u64(message, FAULT, FINGERPRINT, ftr_fingerprint(gen)) ||
	       nla_put_u32(message, FTROUTE_A_FAULT_LINK, fault->link) ||
	       nla_put_u32(message, FTROUTE_A_FAULT_STATE, state) ||
	       (!fault->avoided && nla_put_u32(message, FTROUTE_A_FAULT_CAUSE, fault->cause)) ||
	       put_u64(message, FAULT, AGE, age(fault->since)) ||
	       nla_put_u32(message, FTROUTE_A_FAULT_NEAR, fault->near) ||
	       ftr_put_name(message, FTROUTE_A_FAULT_NEAR_NAME, ftr_node_name(gen, fault->near)) ||
	       nla_put_u32(message, FTROUTE_A_FAULT_FAR, fault->far) ||
	       ftr_put_name(message, FTROUTE_A_FAULT_FAR_NAME, ftr_node_name(gen, fault->far)) ||
	       (note.len && nla_put(message, FTROUTE_A_FAULT_NOTE, note.len, note.data));
}
