// SPDX-License-Identifier: GPL-2.0-only
#include <linux/pkt_sched.h>
#include <net/ipv6.h>

#include "core/hash.h"
#include "link/hello.h"
#include "link/port.h"
#include "node/counters.h"
#include "node/packet.h"

/* For experiments (RFC 3692). A snooping bridge drops multicast with "no next header". */
#define HELLO_PAYLOAD_TYPE	253
#define HELLO_CLASS		0xc0	/* CS6 */
/* GRE and sit copy this to their outer header. The addresses keep a hello on its link. */
#define HELLO_HOP_LIMIT		255

struct hello {
	struct ftr_link_header link;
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
	__be16 features;
	u8 reserved[2];
	/* The payload is the sender's name. */
} __packed __aligned(4);

static_assert(sizeof(struct hello) == 112);
static_assert(offsetof(struct ftr_link_header, kind) == offsetof(struct ftr_header, kind));

const u8 ftr_hello_group[ETH_ALEN] = { 0x33, 0x33, 0, 0, 0, 1 };

struct sk_buff *ftr_link_packet(const struct ftr_interface *interface, const u8 *mac,
				enum ftr_kind kind, unsigned int header_len, unsigned int len)
{
	const struct ftr_generation *gen = ftr_any_generation(interface->ftr);
	struct net_device *dev = interface->dev;
	struct ftr_link_header *header;
	struct sk_buff *skb;

	if (!gen)
		return NULL;
	skb = ftr_packet_new(interface->ftr, LL_RESERVED_SPACE(dev), max(len, header_len));
	if (!skb)
		return NULL;
	header = memset(skb->data, 0, skb->len);
	ip6_flow_hdr(&header->ip, HELLO_CLASS, 0);
	header->ip.payload_len = htons(skb->len - sizeof(header->ip));
	header->ip.nexthdr = NEXTHDR_HOP;
	header->ip.hop_limit = HELLO_HOP_LIMIT;
	ipv6_addr_set(&header->ip.saddr, htonl(0xfe800000), 0,
		      htonl(upper_32_bits(gen->table->key)), htonl(lower_32_bits(gen->table->key)));
	ipv6_addr_set(&header->ip.daddr, htonl(0xff020000), 0, 0, htonl(1));
	header->payload_type = HELLO_PAYLOAD_TYPE;
	header->extent = (header_len - sizeof(header->ip)) / 8 - 1;
	header->option_type = FTR_OPTION_TYPE;
	header->option_len = header_len - FTR_WORDS_OFFSET;
	header->version = FTR_WIRE_VERSION;
	header->kind = kind;
	skb->dev = dev;
	skb->priority = TC_PRIO_CONTROL;
	if (interface->ethernet)
		eth_header(skb, dev, ETH_P_IPV6, mac, NULL, skb->len);
	return skb;
}

/* Queues a hello to @mac. Returns it for the caller to complete, or NULL. */
static struct hello *queue(struct ftr_interface *interface, const u8 *mac)
{
	struct ftr_instance *ftr = interface->ftr;
	const struct ftr_generation *gen = ftr_any_generation(ftr);
	struct sk_buff *skb;
	struct hello *hello;

	lockdep_assert_held(&ftr->port_lock);
	if (!gen || interface->state != FTROUTE_STATE_UP)
		return NULL;
	skb = ftr_link_packet(interface, mac, FTR_HELLO, sizeof(*hello),
			      sizeof(*hello) + gen->table->name.len);
	if (!skb)
		return NULL;
	hello = (struct hello *)skb_network_header(skb);
	hello->multiplier = ftr->hello_multiplier;
	hello->interval = htons(ftr->hello_interval);
	hello->ifindex = htonl(interface->dev->ifindex);
	hello->key = cpu_to_be64(gen->table->key);
	hello->session = htonl(interface->session);
	hello->sequence = htonl(++interface->sequence);
	hello->features = htons(FTR_FEATURE_VERSION_2 | FTR_FEATURE_ANSWERS | FTR_FEATURE_DRAIN);
	memcpy(hello + 1, gen->table->name.data, gen->table->name.len);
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

static void compose(const struct ftr_neighbor *neighbor, struct ftr_link_state *link)
{
	ftr_ports_claim(neighbor, link->claims);
	link->flags = FTR_HELLO_ADDRESSED | (neighbor->heard ? FTR_HELLO_HEARD : 0) |
		      (neighbor->hold_down ? FTR_HELLO_HOLD_DOWN : 0) |
		      (ftr_is_duplicate(neighbor) ? FTR_HELLO_DUPLICATE : 0) |
		      (neighbor->interface->drained ? FTR_HELLO_DRAINED : 0) |
		      (neighbor->interface->ftr->drained ? FTR_HELLO_NO_TRANSIT : 0);
	link->mtu = min(READ_ONCE(neighbor->interface->dev->mtu), FTR_MAX_MTU);
}

void ftr_hello_neighbor(struct ftr_neighbor *neighbor)
{
	struct hello *hello = queue(neighbor->interface, neighbor->ethernet.h_dest);
	const struct ftr_link_state *link = &neighbor->ours;
	unsigned int i;

	if (!hello)
		return;
	compose(neighbor, &neighbor->ours);
	hello->flags = link->flags;
	hello->mtu = htons(link->mtu);
	hello->to_key = cpu_to_be64(neighbor->key);
	hello->to_session = htonl(neighbor->session);
	for (i = 0; i < FTR_GENERATIONS; i++) {
		hello->claims[i].fingerprint = cpu_to_be64(link->claims[i].fingerprint);
		hello->claims[i].ordinal = htons(link->claims[i].ordinal);
		hello->claims[i].flags = link->claims[i].flags;
	}
}

void ftr_hello_if_changed(struct ftr_neighbor *neighbor)
{
	struct ftr_link_state link;

	if (neighbor->interface->state != FTROUTE_STATE_UP)
		return;
	compose(neighbor, &link);
	if (memcmp(&link, &neighbor->ours, sizeof(link)))
		ftr_hello_neighbor(neighbor);
}

static void parse(const struct hello *hello, struct ftr_heard *heard)
{
	unsigned int i;

	heard->to_key = be64_to_cpu(hello->to_key);
	heard->to_session = ntohl(hello->to_session);
	heard->key = be64_to_cpu(hello->key);
	heard->ifindex = ntohl(hello->ifindex);
	heard->session = ntohl(hello->session);
	heard->sequence = ntohl(hello->sequence);
	heard->features = ntohs(hello->features);
	heard->timeout_ms = ntohs(hello->interval) * hello->multiplier;
	heard->goodbye = hello->flags & FTR_HELLO_GOODBYE;
	heard->link.flags = hello->flags;
	heard->link.mtu = ntohs(hello->mtu);
	for (i = 0; i < FTR_GENERATIONS; i++)
		heard->link.claims[i] = (struct ftr_claim){
			.fingerprint = be64_to_cpu(hello->claims[i].fingerprint),
			.ordinal = ntohs(hello->claims[i].ordinal),
			.flags = hello->claims[i].flags,
		};
}

/* A later release may lengthen the option. */
static bool is_valid(const struct sk_buff *skb, struct ftr_bytes *name)
{
	const struct hello *hello = (const struct hello *)skb->data;
	unsigned int len = ftr_header_len((const struct ftr_header *)skb->data);

	*name = (struct ftr_bytes){ .data = skb->data + len, .len = skb->len - len };
	if (len < sizeof(*hello) || !ftr_name_valid(*name) || !hello->interval ||
	    !hello->multiplier)
		return false;
	return be64_to_cpu(hello->key) == ftr_name_key(name->data, name->len);
}

bool ftr_hello_parse(const struct ftr_interface *interface, const struct sk_buff *skb,
		     struct ftr_heard *heard)
{
	*heard = (struct ftr_heard){ .mac = ftr_source_mac(interface, skb) };
	if (!is_valid(skb, &heard->name) || is_multicast_ether_addr(heard->mac))
		return false;
	parse((const struct hello *)skb->data, heard);
	return true;
}
