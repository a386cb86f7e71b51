/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading the messages that dumps and events share. */
#ifndef NODE_REPLY_H
#define NODE_REPLY_H

#include <jansson.h>
#include <netinet/in.h>

#include "node/request.h"

enum generation_role {
	GENERATION_ACTIVE = FTROUTE_GENERATION_STATE_ACTIVE,
	GENERATION_STAGED = FTROUTE_GENERATION_STATE_STAGED,
	GENERATION_PREVIOUS = FTROUTE_GENERATION_STATE_PREVIOUS,
};

struct port_state {
	u64 fingerprint;
	char *neighbor;
	char *interface;	/* NULL until the neighbour is heard, unless it is pinned */
	char *unexpected;	/* the node that is heard instead, or NULL */
	char *reason;		/* why the interface is unusable, or NULL */
	char *tunnel_cause;	/* from tunnels_diagnose(), or NULL */
	char *duplicate_on;	/* where a second machine is heard as the neighbour, or NULL */
	char *duplicate_mac;	/* NULL on a tunnel */
	char *mac;		/* NULL on a tunnel, and until the neighbour is heard */
	u16 number;
	bool up;		/* it carries this generation's packets */
	bool pinned;
	bool narrow;
	bool bridge;
	bool ignores_drain;	/* the neighbour does */
	enum ftroute_state state;
	enum ftroute_drain drain;
	enum ftroute_suspicion suspicion;
	json_t *counters;	/* by name; NULL in an event, and from an old module */
	u32 rtt_us;		/* 0 until this and the loss have been measured */
	u32 loss_ppm;
	u32 ordinal;
	u32 mtu;
	u32 flaps;
	u32 hold_down_ms;
	u64 age_ms;
};

struct fault_state {
	u64 fingerprint;
	u32 link;
	u32 ends[2];
	char *near;		/* the node that met it */
	char *far;
	u32 ordinal;		/* of an avoided link among parallel ones, from 1; else 0 */
	enum ftroute_fault_state state;
	enum ftroute_cause cause;
	bool avoided;
	u64 age_ms;
};

struct generation_state {
	u64 fingerprint;
	enum generation_role role;
	u32 node_number;
	struct in6_addr address6;
	struct in_addr address4;
	u32 nodes;
	u32 peers;
	u32 table_bytes;
	u32 directory_bytes;
	u32 link_mtu;
	u32 mtu;
	u64 age_ms;
	struct port_state *ports;
	u32 port_count;
	struct fault_state *faults;
	u32 fault_count;
};

/* Returns an object with the counters in the nests of this @type, or NULL if there are none. */
json_t *counters_parse(struct nlmsghdr *reply, int type);

void generation_parse(struct nlmsghdr *reply, struct generation_state *generation);

void port_parse(struct nlmsghdr *reply, struct port_state *port);
void port_free(struct port_state *port);

/* An end that the module cannot name is NULL until fault_name_ends(), which asks the module. */
void fault_parse(struct nlmsghdr *reply, struct fault_state *fault);
void fault_name_ends(struct kernel *kernel, struct fault_state *fault);
void fault_free(struct fault_state *fault);

/* Writes the note that the module keeps with an avoided link and fault_parse() reads. */
void fault_write_note(const char *near, const char *far, u32 ordinal, struct buffer *note);

#endif
