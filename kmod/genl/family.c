// SPDX-License-Identifier: GPL-2.0-only
/* The family's operations and their policies. */
#include <linux/if.h>

#include "core/flow.h"
#include "core/bounds.h"
#include "genl/family.h"

static_assert(FTROUTE_MAX_NAME == FTR_MAX_NAME && FTROUTE_MAX_IFNAME == IFNAMSIZ - 1);

/* NLA_POLICY_RANGE() holds only 16 bits, and these are not const before Linux 6.7. */
static struct netlink_range_validation size_range = { .min = 1, .max = FTR_MAX_DIRECTORY_BYTES };
static struct netlink_range_validation port_range = { .max = FTR_MAX_DEGREE - 1 };
static struct netlink_range_validation link_range = { .max = FTR_MAX_LINKS - 1 };
static struct netlink_range_validation flow_range = { .min = 1, .max = FTR_MAX_FLOW };

static const struct nla_policy upload_policy[] = {
	[FTROUTE_A_UPLOAD_BLOB] = NLA_POLICY_MAX(NLA_U32, FTROUTE_BLOB_ROUTES),
	[FTROUTE_A_UPLOAD_SIZE] = NLA_POLICY_FULL_RANGE(NLA_U32, &size_range),
	[FTROUTE_A_UPLOAD_OFFSET] = { .type = NLA_U32 },
	[FTROUTE_A_UPLOAD_DATA] = { .type = NLA_BINARY, .len = FTROUTE_MAX_CHUNK },
};

static const struct nla_policy use_policy[] = {
	[FTROUTE_A_USE_IFNAME] = { .type = NLA_NUL_STRING, .len = FTROUTE_MAX_IFNAME },
	[FTROUTE_A_USE_PORT] = NLA_POLICY_FULL_RANGE(NLA_U32, &port_range),
};

static const struct nla_policy load_policy[] = {
	[FTROUTE_A_LOAD_USE] = NLA_POLICY_NESTED(use_policy),
	[FTROUTE_A_LOAD_STAGE] = { .type = NLA_FLAG },
	[FTROUTE_A_LOAD_HELLO_INTERVAL] = NLA_POLICY_RANGE(NLA_U32, 10, 30000),
	[FTROUTE_A_LOAD_HELLO_MULTIPLIER] = NLA_POLICY_RANGE(NLA_U32, 2, 255),
	[FTROUTE_A_LOAD_POLLS] = NLA_POLICY_MAX(NLA_U32, 1),
};

static const struct nla_policy generation_policy[] = {
	[FTROUTE_A_GENERATION_FINGERPRINT] = { .type = NLA_U64 },
};

static const struct nla_policy avoid_policy[] = {
	[FTROUTE_A_FAULT_FINGERPRINT] = { .type = NLA_U64 },
	[FTROUTE_A_FAULT_NOTE] = { .type = NLA_BINARY, .len = FTROUTE_MAX_FAULT_NOTE },
};

static const struct nla_policy allow_policy[] = {
	[FTROUTE_A_FAULT_FINGERPRINT] = { .type = NLA_U64 },
	[FTROUTE_A_FAULT_LINK] = NLA_POLICY_FULL_RANGE(NLA_U32, &link_range),
};

static const struct nla_policy trace_policy[] = {
	[FTROUTE_A_TRACE_NAME] = { .type = NLA_NUL_STRING, .len = FTROUTE_MAX_NAME },
	[FTROUTE_A_TRACE_FINGERPRINT] = { .type = NLA_U64 },
	[FTROUTE_A_TRACE_NODE] = { .type = NLA_U32 },
	[FTROUTE_A_TRACE_LIMIT] = NLA_POLICY_RANGE(NLA_U32, 1, U8_MAX),
	[FTROUTE_A_TRACE_FLOW] = NLA_POLICY_FULL_RANGE(NLA_U32, &flow_range),
	[FTROUTE_A_TRACE_ADDRESS] = { .type = NLA_BINARY, .len = 16 },
};

static const struct nla_policy drain_policy[] = {
	[FTROUTE_A_DRAIN_IFNAME] = { .type = NLA_NUL_STRING, .len = FTROUTE_MAX_IFNAME },
	[FTROUTE_A_DRAIN_CLEAR] = { .type = NLA_FLAG },
};

static const struct nla_policy offer_policy[] = {
	[FTROUTE_A_OWNER_PREFIX] = { .type = NLA_BINARY, .len = 16 },
	[FTROUTE_A_OWNER_PREFIX_LEN] = NLA_POLICY_MAX(NLA_U32, 128),
};

/* An operation without a policy takes no attribute at all. */
#define POLICY(name)		.policy = (name), .maxattr = ARRAY_SIZE(name) - 1
#define CHANGE(name, fn)	.cmd = FTROUTE_CMD_##name, .doit = (fn), .flags = GENL_ADMIN_PERM
#define ASK(name)		.cmd = FTROUTE_CMD_##name, .doit = ftr_node_doit
#define DUMP(name, fn)	.cmd = FTROUTE_CMD_##name, .start = ftr_dump_start, .dumpit = (fn)

static const struct genl_ops operations[] = {
	{ CHANGE(UPLOAD, ftr_upload_doit), POLICY(upload_policy) },
	{ CHANGE(LOAD, ftr_load_doit), POLICY(load_policy) },
	{ CHANGE(ACTIVATE, ftr_node_doit), POLICY(generation_policy) },
	{ CHANGE(ROLLBACK, ftr_node_doit) },
	{ CHANGE(UNLOAD, ftr_node_doit), POLICY(generation_policy) },
	{ ASK(NODE_GET) },
	{ DUMP(GENERATION_GET, ftr_dump_generations) },
	{ DUMP(PORT_GET, ftr_dump_ports) },
	{ DUMP(INTERFACE_GET, ftr_dump_interfaces) },
	{ DUMP(FAULT_GET, ftr_dump_faults) },
	{ DUMP(PEER_GET, ftr_dump_peers) },
	{ DUMP(NOTE_GET, ftr_dump_notes) },
	{ ASK(STATS_GET) },
	{ CHANGE(AVOID, ftr_node_doit), POLICY(avoid_policy) },
	{ CHANGE(ALLOW, ftr_node_doit), POLICY(allow_policy) },
	{ .cmd = FTROUTE_CMD_TRACE, .doit = ftr_traceroute_doit, POLICY(trace_policy) },
	{ CHANGE(ROUTES_SET, ftr_routes_set_doit) },
	{ CHANGE(DRAIN, ftr_node_doit), POLICY(drain_policy) },
	{ DUMP(OWNER_GET, ftr_dump_owners) },
	{ CHANGE(WITHDRAW, ftr_node_doit), POLICY(offer_policy) },
	{ CHANGE(OFFER, ftr_node_doit), POLICY(offer_policy) },
};

static const struct genl_multicast_group groups[] = { { .name = FTROUTE_MCGRP_EVENTS } };

struct genl_family ftr_family __ro_after_init = {
	.name = FTROUTE_FAMILY_NAME,
	.version = FTROUTE_FAMILY_VERSION,
	.netnsok = true,
	.parallel_ops = true,
	.module = THIS_MODULE,
	.ops = operations,
	.n_ops = ARRAY_SIZE(operations),
	.mcgrps = groups,
	.n_mcgrps = ARRAY_SIZE(groups),
};
