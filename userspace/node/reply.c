// SPDX-License-Identifier: GPL-2.0-only
#include <net/ethernet.h>

#include "base/memory.h"
#include "node/notes.h"
#include "node/reply.h"

#define NOTE_MAGIC	"FTRN"
#define NOTE_VERSION	1

json_t *counters_parse(struct nlmsghdr *reply, int type)
{
	json_t *counters = NULL;
	struct nlattr *counter;
	int left;

	nlmsg_for_each_attr(counter, reply, GENL_HDRLEN, left) {
		char *name;
		u64 value;

		if (nla_type(counter) != type)
			continue;
		name = attribute_text(attribute_within(counter, FTROUTE_A_COUNTER_NAME));
		value = attribute_number(attribute_within(counter, FTROUTE_A_COUNTER_VALUE));
		counters = counters ?: xcheck(json_object());
		json_object_set_new(counters, name, json_integer(value));
		free(name);
	}
	return counters;
}

void generation_parse(struct nlmsghdr *reply, struct generation_state *generation)
{
	struct nlattr *at[FTROUTE_A_GENERATION_MAX + 1];

	reply_parse(reply, at, FTROUTE_A_GENERATION_MAX);
	*generation = (struct generation_state){
		.fingerprint = attribute_number(at[FTROUTE_A_GENERATION_FINGERPRINT]),
		.role = attribute_number(at[FTROUTE_A_GENERATION_STATE]),
		.node_number = attribute_number(at[FTROUTE_A_GENERATION_NODE]),
		.address4.s_addr = attribute_number(at[FTROUTE_A_GENERATION_ADDRESS4]),
		.nodes = attribute_number(at[FTROUTE_A_GENERATION_NODES]),
		.peers = attribute_number(at[FTROUTE_A_GENERATION_PEERS]),
		.table_bytes = attribute_number(at[FTROUTE_A_GENERATION_TABLE_BYTES]),
		.directory_bytes = attribute_number(at[FTROUTE_A_GENERATION_DIRECTORY_BYTES]),
		.link_mtu = attribute_number(at[FTROUTE_A_GENERATION_LINK_MTU]),
		.mtu = attribute_number(at[FTROUTE_A_GENERATION_MTU]),
		.age_ms = attribute_number(at[FTROUTE_A_GENERATION_AGE]),
	};
	attribute_copy(&generation->address6, sizeof(generation->address6),
		       at[FTROUTE_A_GENERATION_ADDRESS6]);
}

static char *mac_text(const struct nlattr *attribute)
{
	u8 mac[ETH_ALEN];

	if (!attribute)
		return NULL;
	attribute_copy(mac, sizeof(mac), attribute);
	return xasprintf("%02x:%02x:%02x:%02x:%02x:%02x", mac[0], mac[1], mac[2], mac[3], mac[4],
			 mac[5]);
}

void port_parse(struct nlmsghdr *reply, struct port_state *port)
{
	struct nlattr *at[FTROUTE_A_PORT_MAX + 1];

	reply_parse(reply, at, FTROUTE_A_PORT_MAX);
	*port = (struct port_state){
		.fingerprint = attribute_number(at[FTROUTE_A_PORT_FINGERPRINT]),
		.neighbor = attribute_text(at[FTROUTE_A_PORT_NEIGHBOR]) ?: xstrdup("?"),
		.interface = attribute_text(at[FTROUTE_A_PORT_IFNAME]),
		.unexpected = attribute_text(at[FTROUTE_A_PORT_STRANGER]),
		.reason = attribute_text(at[FTROUTE_A_PORT_REASON]),
		.duplicate_on = attribute_text(at[FTROUTE_A_PORT_DUPLICATE_IFNAME]),
		.duplicate_mac = mac_text(at[FTROUTE_A_PORT_DUPLICATE_MAC]),
		.mac = mac_text(at[FTROUTE_A_PORT_MAC]),
		.number = attribute_number(at[FTROUTE_A_PORT_PORT]),
		.pinned = at[FTROUTE_A_PORT_PINNED],
		.narrow = at[FTROUTE_A_PORT_NARROW],
		.state = attribute_number(at[FTROUTE_A_PORT_STATE]),
		.bridge = at[FTROUTE_A_PORT_BRIDGE],
		.ignores_drain = at[FTROUTE_A_PORT_IGNORES_DRAIN],
		.drain = attribute_number(at[FTROUTE_A_PORT_DRAIN]),
		.counters = counters_parse(reply, FTROUTE_A_PORT_COUNTER),
		.suspicion = attribute_number(at[FTROUTE_A_PORT_SUSPICION]),
		.rtt_us = attribute_number(at[FTROUTE_A_PORT_RTT]),
		.loss_ppm = attribute_number(at[FTROUTE_A_PORT_LOSS]),
		.ordinal = attribute_number(at[FTROUTE_A_PORT_ORDINAL]),
		.mtu = attribute_number(at[FTROUTE_A_PORT_MTU]),
		.flaps = attribute_number(at[FTROUTE_A_PORT_FLAPS]),
		.hold_down_ms = attribute_number(at[FTROUTE_A_PORT_HOLD_DOWN]),
		.age_ms = attribute_number(at[FTROUTE_A_PORT_AGE]),
	};
	port->up = port->state == FTROUTE_STATE_UP;
}

void port_free(struct port_state *port)
{
	free(port->neighbor);
	free(port->interface);
	free(port->unexpected);
	free(port->reason);
	free(port->tunnel_cause);
	free(port->duplicate_on);
	free(port->duplicate_mac);
	free(port->mac);
	json_decref(port->counters);
}

void fault_write_note(const char *near, const char *far, u32 ordinal, struct buffer *note)
{
	put_bytes(note, NOTE_MAGIC, FTR_MAGIC_BYTES);
	put_varint(note, NOTE_VERSION);
	put_text(note, near);
	put_text(note, far);
	put_varint(note, ordinal);
}

static void read_note(struct nlattr *note, struct fault_state *fault)
{
	struct ftr_reader reader = ftr_reader((struct ftr_bytes){ nla_data(note), nla_len(note) });
	unsigned int version = ftr_read_magic(&reader, NOTE_MAGIC);
	struct ftr_bytes near = ftr_read_name(&reader);
	struct ftr_bytes far = ftr_read_name(&reader);
	u32 ordinal = ftr_read_varint(&reader, FTR_MAX_DEGREE);

	if (version != NOTE_VERSION || !ftr_read_done(&reader))
		return;
	fault->near = xstrndup((const char *)near.data, near.len);
	fault->far = xstrndup((const char *)far.data, far.len);
	fault->ordinal = ordinal;
}

void fault_parse(struct nlmsghdr *reply, struct fault_state *fault)
{
	struct nlattr *at[FTROUTE_A_FAULT_MAX + 1];

	reply_parse(reply, at, FTROUTE_A_FAULT_MAX);
	*fault = (struct fault_state){
		.fingerprint = attribute_number(at[FTROUTE_A_FAULT_FINGERPRINT]),
		.link = attribute_number(at[FTROUTE_A_FAULT_LINK]),
		.ends[0] = attribute_number(at[FTROUTE_A_FAULT_NEAR]),
		.ends[1] = attribute_number(at[FTROUTE_A_FAULT_FAR]),
		.state = attribute_number(at[FTROUTE_A_FAULT_STATE]),
		.cause = attribute_number(at[FTROUTE_A_FAULT_CAUSE]),
		.age_ms = attribute_number(at[FTROUTE_A_FAULT_AGE]),
	};
	fault->avoided = fault->state == FTROUTE_FAULT_STATE_AVOIDED;
	if (at[FTROUTE_A_FAULT_NOTE])
		read_note(at[FTROUTE_A_FAULT_NOTE], fault);
	if (!fault->near) {
		fault->near = attribute_text(at[FTROUTE_A_FAULT_NEAR_NAME]);
		fault->far = attribute_text(at[FTROUTE_A_FAULT_FAR_NAME]);
	}
}

void fault_name_ends(struct kernel *kernel, struct fault_state *fault)
{
	if (!fault->near)
		fault->near = kernel_node_name(kernel, fault->fingerprint, fault->ends[0]);
	if (!fault->far)
		fault->far = kernel_node_name(kernel, fault->fingerprint, fault->ends[1]);
}

void fault_free(struct fault_state *fault)
{
	free(fault->near);
	free(fault->far);
}
