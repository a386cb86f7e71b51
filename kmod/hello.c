// SPDX-License-Identifier: GPL-2.0-only
#include <linux/cpu.h>
#include <linux/pkt_sched.h>
#include <net/ipv6.h>

#include "core/hash.h"
#include "hello.h"
#include "port.h"
#include "transmit.h"

/* RFC 3692's. A bridge that snoops drops multicast whose headers end in "no next header". */
#define HELLO_PAYLOAD_TYPE	253
#define HELLO_CLASS		0xc0	/* CS6 */
#define SEARCH_TICKS		10	/* between hellos to all, where no neighbour is missing */

struct hello {
	struct ipv6hdr ip;
	u8 payload_type;
	u8 extent;
	u8 option_type;
	u8 option_len;
	u8 version;
	u8 kind;
	u8 flags;
	u8 multiplier;
	__be16 interval;
	__be16 mtu;
	__be32 ifindex;
	__be64 key;
	__be32 session;
	__be32 sequence;
	__be64 to_key;
	__be32 to_session;
	struct {
		__be64 fingerprint;
		__be16 ordinal;
		u8 flags;
		u8 reserved;
	} __packed claims[FTR_GENERATIONS];
	u8 reserved[4];
	/* The payload is the sender's name. */
} __packed __aligned(4);

static_assert(sizeof(struct hello) == 112);
static_assert(offsetof(struct hello, kind) == offsetof(struct ftr_header, kind));

const u8 ftr_hello_group[ETH_ALEN] = { 0x33, 0x33, 0, 0, 0, 1 };

static void fill_common(struct hello *hello, struct ftr_interface *interface,
			const struct ftr_table *table)
{
	const struct ftr_instance *ftr = interface->ftr;

	memset(hello, 0, sizeof(*hello));
	ip6_flow_hdr(&hello->ip, HELLO_CLASS, 0);
	hello->ip.payload_len = htons(sizeof(*hello) - sizeof(hello->ip) + table->name.len);
	hello->ip.nexthdr = NEXTHDR_HOP;
	hello->ip.hop_limit = 1;
	ipv6_addr_set(&hello->ip.saddr, htonl(0xfe800000), 0, htonl(upper_32_bits(table->key)),
		      htonl(lower_32_bits(table->key)));
	ipv6_addr_set(&hello->ip.daddr, htonl(0xff020000), 0, 0, htonl(1));
	hello->payload_type = HELLO_PAYLOAD_TYPE;
	hello->extent = (sizeof(*hello) - sizeof(hello->ip)) / 8 - 1;
	hello->option_type = FTR_OPTION_TYPE;
	hello->option_len = sizeof(*hello) - offsetof(struct hello, version);
	hello->version = FTR_WIRE_VERSION;
	hello->kind = FTR_HELLO;
	hello->multiplier = ftr->hello_multiplier;
	hello->interval = htons(ftr->hello_interval);
	hello->ifindex = htonl(interface->dev->ifindex);
	hello->key = cpu_to_be64(table->key);
	hello->session = htonl(interface->session);
	hello->sequence = htonl(++interface->sequence);
}

/* Queues a hello to @mac and returns it to be finished, or NULL. */
static struct hello *queue(struct ftr_interface *interface, const u8 *mac)
{
	struct ftr_instance *ftr = interface->ftr;
	struct net_device *dev = interface->dev;
	struct ftr_generation *gen;
	unsigned int slot = 0;
	struct sk_buff *skb;
	struct hello *hello;

	lockdep_assert_held(&ftr->port_lock);
	gen = ftr_next_loaded(ftr, &slot);
	if (!gen || interface->state != FTROUTE_STATE_UP)
		return NULL;
	skb = ftr_packet_new(ftr, LL_RESERVED_SPACE(dev), sizeof(*hello) + gen->table->name.len);
	if (!skb)
		return NULL;
	hello = (struct hello *)skb->data;
	fill_common(hello, interface, gen->table);
	memcpy(skb->data + sizeof(*hello), gen->table->name.data, gen->table->name.len);
	skb->dev = dev;
	skb->priority = TC_PRIO_CONTROL;
	if (interface->ethernet)
		eth_header(skb, dev, ETH_P_IPV6, mac, NULL, skb->len);
	__skb_queue_tail(&ftr->hellos, skb);
	ftr_count(ftr, FTR_C_HELLOS_SENT);
	return hello;
}

void ftr_hello_all(struct ftr_interface *interface)
{
	queue(interface, ftr_hello_group);
}

void ftr_hello_goodbye(struct ftr_interface *interface)
{
	struct hello *hello = queue(interface, ftr_hello_group);

	if (hello)
		hello->flags = FTR_HELLO_GOODBYE;
}

static void compose(const struct ftr_neighbor *neighbor, struct ftr_greeting *greeting)
{
	ftr_ports_claim(neighbor, greeting->claims);
	greeting->flags = FTR_HELLO_ADDRESSED | (neighbor->heard ? FTR_HELLO_HEARD : 0) |
			  (neighbor->held ? FTR_HELLO_HELD : 0);
	greeting->mtu = min(READ_ONCE(neighbor->interface->dev->mtu), FTR_MAX_MTU);
}

void ftr_hello_neighbor(struct ftr_neighbor *neighbor)
{
	struct hello *hello = queue(neighbor->interface, neighbor->ethernet.h_dest);
	const struct ftr_greeting *greeting = &neighbor->ours;
	unsigned int i;

	if (!hello)
		return;
	compose(neighbor, &neighbor->ours);
	hello->flags = greeting->flags;
	hello->mtu = htons(greeting->mtu);
	hello->to_key = cpu_to_be64(neighbor->key);
	hello->to_session = htonl(neighbor->session);
	for (i = 0; i < FTR_GENERATIONS; i++) {
		hello->claims[i].fingerprint = cpu_to_be64(greeting->claims[i].fingerprint);
		hello->claims[i].ordinal = htons(greeting->claims[i].ordinal);
		hello->claims[i].flags = greeting->claims[i].flags;
	}
}

void ftr_hello_news(struct ftr_neighbor *neighbor)
{
	struct ftr_greeting greeting;

	if (neighbor->interface->state != FTROUTE_STATE_UP)
		return;
	compose(neighbor, &greeting);
	if (memcmp(&greeting, &neighbor->ours, sizeof(greeting)))
		ftr_hello_neighbor(neighbor);
}

static void parse(const struct hello *hello, struct ftr_heard *heard)
{
	unsigned int i;

	heard->key = be64_to_cpu(hello->key);
	heard->ifindex = ntohl(hello->ifindex);
	heard->session = ntohl(hello->session);
	heard->sequence = ntohl(hello->sequence);
	heard->patience_ms = ntohs(hello->interval) * hello->multiplier;
	heard->goodbye = hello->flags & FTR_HELLO_GOODBYE;
	heard->greeting.flags = hello->flags;
	heard->greeting.mtu = ntohs(hello->mtu);
	for (i = 0; i < FTR_GENERATIONS; i++)
		heard->greeting.claims[i] = (struct ftr_claim){
			.fingerprint = be64_to_cpu(hello->claims[i].fingerprint),
			.ordinal = ntohs(hello->claims[i].ordinal),
			.flags = hello->claims[i].flags,
		};
}

/* A later release may lengthen the option. */
static bool is_sound(const struct sk_buff *skb, struct ftr_bytes *name)
{
	const struct hello *hello = (const struct hello *)skb->data;
	unsigned int len = ftr_header_len((const struct ftr_header *)skb->data), i;

	*name = (struct ftr_bytes){ .data = skb->data + len, .len = skb->len - len };
	if (len < sizeof(*hello) || !name->len || name->len > FTR_MAX_NAME || !hello->interval ||
	    !hello->multiplier)
		return false;
	for (i = 0; i < name->len; i++)
		if (name->data[i] < ' ' || name->data[i] == 0x7f)
			return false;
	return be64_to_cpu(hello->key) == ftr_name_key(name->data, name->len);
}

static void note_stranger(struct ftr_interface *interface, const struct ftr_heard *heard,
			  struct ftr_bytes name)
{
	bool first = !interface->stranger_len;

	memcpy(interface->stranger, name.data, name.len);
	interface->stranger_len = name.len;
	interface->stranger_key = heard->key;
	interface->stranger_until = jiffies + msecs_to_jiffies(SEARCH_TICKS * heard->patience_ms);
	if (first && !interface->heard) {
		interface->miswired = true;
		ftr_ports_update_all(interface->ftr);
	}
}

static void forget_stranger(struct ftr_interface *interface)
{
	bool was_miswired = interface->miswired;

	interface->stranger_len = 0;
	interface->miswired = false;
	if (was_miswired)
		ftr_ports_update_all(interface->ftr);
}

static void take(struct ftr_interface *interface, const struct sk_buff *skb, struct ftr_bytes name)
{
	const struct hello *hello = (const struct hello *)skb->data;
	struct ftr_heard heard = { .mac = ftr_source_mac(interface, skb) };
	unsigned int slot = 0;
	struct ftr_generation *gen = ftr_next_loaded(interface->ftr, &slot);

	parse(hello, &heard);
	/* Two interfaces on one bridge hear each other. */
	if (!gen || heard.key == gen->table->key)
		return;
	heard.addressed = hello->flags & FTR_HELLO_ADDRESSED &&
			  be64_to_cpu(hello->to_key) == gen->table->key &&
			  ntohl(hello->to_session) == interface->session;
	ftr_interface_check_carrier(interface);
	if (interface->state != FTROUTE_STATE_UP) {
		if (heard.goodbye || (heard.addressed && !(hello->flags & FTR_HELLO_HEARD)))
			ftr_interface_farewell(interface);
	} else if (ftr_ports_expect(interface, heard.key)) {
		ftr_neighbor_heard(interface, &heard);
		if (interface->stranger_len && interface->stranger_key == heard.key)
			forget_stranger(interface);
	} else if (!heard.goodbye) {
		note_stranger(interface, &heard, name);
	}
}

void ftr_hello_receive(struct ftr_interface *interface, struct sk_buff *skb)
{
	struct ftr_instance *ftr = interface->ftr;
	struct ftr_bytes name;

	if (!is_sound(skb, &name) || is_multicast_ether_addr(ftr_source_mac(interface, skb))) {
		ftr_drop(ftr, skb, FTR_C_DROP_BAD_HELLO);
		return;
	}
	ftr_count(ftr, FTR_C_HELLOS_RECEIVED);
	ftr_ports_lock(ftr);
	take(interface, skb, name);
	ftr_ports_unlock(ftr);
	consume_skb(skb);
}

static void tick(struct timer_list *timer)
{
	struct ftr_instance *ftr = container_of(timer, struct ftr_instance, hello_timer);
	struct ftr_interface *interface;
	struct ftr_neighbor *neighbor;
	unsigned int bucket;

	ftr_ports_lock(ftr);
	ftr->hello_ticks++;
	list_for_each_entry(interface, &ftr->interfaces, list) {
		ftr_interface_check_carrier(interface);
		if (interface->stranger_len && time_after(jiffies, interface->stranger_until))
			forget_stranger(interface);
		if (interface->heard < max(interface->neighbors, 1U) ||
		    !(ftr->hello_ticks % SEARCH_TICKS))
			ftr_hello_all(interface);
	}
	hash_for_each(ftr->neighbors, bucket, neighbor, by_key)
		ftr_neighbor_tick(neighbor);
	/* From now, not from when it was due: ticks that were missed are not made up. */
	mod_timer(timer, jiffies + msecs_to_jiffies(ftr->hello_interval));
	ftr_ports_unlock(ftr);
}

void ftr_hello_init(struct ftr_instance *ftr)
{
	__skb_queue_head_init(&ftr->hellos);
	ftr->hello_interval = FTR_HELLO_INTERVAL_MS;
	ftr->hello_multiplier = FTR_HELLO_MULTIPLIER;
	timer_setup(&ftr->hello_timer, tick, TIMER_PINNED);
}

void ftr_hello_start(struct ftr_instance *ftr, unsigned int interval, unsigned int multiplier)
{
	struct ftr_neighbor *neighbor;
	unsigned int bucket;

	ASSERT_RTNL();
	del_timer_sync(&ftr->hello_timer);
	ftr_ports_lock(ftr);
	swap(ftr->hello_interval, interval);
	ftr->hello_multiplier = multiplier;
	hash_for_each(ftr->neighbors, bucket, neighbor, by_key) {
		/* It must know of a slower pace before that begins. */
		if (neighbor->heard)
			ftr_hello_neighbor(neighbor);
		neighbor->patience = DIV_ROUND_UP(neighbor->patience * interval, ftr->hello_interval);
		neighbor->missed = 0;
		neighbor->unaddressed = 0;
	}
	ftr_ports_unlock(ftr);

	/* The nodes of one machine tick on one CPU: if that is starved, they all stand still. */
	cpus_read_lock();
	ftr->hello_timer.expires = jiffies + msecs_to_jiffies(ftr->hello_interval);
	add_timer_on(&ftr->hello_timer, cpumask_first(cpu_online_mask));
	cpus_read_unlock();
}
