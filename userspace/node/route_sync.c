// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <linux/rtnetlink.h>

#include "base/memory.h"
#include "graph/prefix.h"
#include "node/netlink.h"
#include "node/route_sync.h"
#include "node/route_table.h"

#define MAX_WARNINGS 10

struct update {
	struct kernel *kernel;
	const struct device *device;
	struct route_table table;
	u8 source[2][16];	/* by whether it is IPv6 */
	struct buffer *requests;
	u32 left_out;
	bool loud;
};

int routes_taken(struct kernel *kernel, const struct route_target *target,
		 struct prefix **prefixes, u32 *count)
{
	struct route_table table;
	int status = route_table_read(kernel, target, &table);

	*prefixes = NULL;
	*count = 0;
	for (u32 i = 0; i < table.count; i++)
		if (!table.routes[i].ours)
			*array_push(*prefixes, *count) = table.routes[i].prefix;
	free(table.routes);
	return status;
}

static int blame(int status, int type, const struct prefix *prefix)
{
	char text[PREFIX_TEXT_BYTES];

	if (status)
		error_prefix("cannot %s the route to %s", type == RTM_NEWROUTE ? "add" : "remove",
			     prefix_print(prefix, text));
	return status;
}

static int send_route(struct update *update, int type, int flags, const struct route *route)
{
	struct nl_msg *request = route_request(update->table.target.index, type, flags, route);

	return netlink_request(update->kernel->route, request, NULL, NULL);
}

static int change(struct update *update, int type, int flags, const struct route *route)
{
	return blame(send_route(update, type, flags, route), type, &route->prefix);
}

static void warn_of_other(struct update *update, const struct route_match *match)
{
	const struct route_target *target = &update->table.target;
	const struct route *other = match->other;
	char text[PREFIX_TEXT_BYTES];

	prefix_print(&other->prefix, text);
	if (other->prefix.len) {
		if (match->yields && update->left_out++ < MAX_WARNINGS)
			warning("%s already has a route that ftroute did not make, which stays in use; delete it and load again to use %s",
				text, DEVICE_NAME);
	} else if (match->yields) {
		warning("%s already has a route of metric %u, which stays in use; to have one into %s beside it, choose a metric or a table",
			text, other->metric, DEVICE_NAME);
	} else if (other->metric < target->metric &&
		   (!target->metric_given || target->metric < DEFAULT_METRIC)) {
		warning("%s has another route, whose metric of %u wins, so that into %s is a standby; to use it now, choose a lower metric or a table",
			text, other->metric, DEVICE_NAME);
	}
}

static int install(struct update *update, const struct plan_entry *entry)
{
	struct route_match match = route_table_find(&update->table, &entry->prefix);
	const struct route *ours = match.ours;
	struct route wanted = {
		.prefix = entry->prefix,
		.table = update->table.target.table,
		.metric = update->table.target.metric,
	};

	memcpy(wanted.gateway, entry->gateway, sizeof(wanted.gateway));
	memcpy(wanted.source, update->source[entry->prefix.family == AF_INET6],
	       sizeof(wanted.source));
	if (entry->kind == PLAN_STANDBY)
		match.yields = match.other && match.other->metric >= wanted.metric;
	else if (update->loud && match.other)
		warn_of_other(update, &match);
	if (match.yields)
		return ours ? change(update, RTM_DELROUTE, 0, ours) : 0;
	device_record(update->requests,
		      route_request(update->device->index, RTM_NEWROUTE, 0, &wanted));
	if (!device_carries(update->device, &entry->prefix))
		return 0;
	if (!ours)
		return change(update, RTM_NEWROUTE, NLM_F_CREATE | NLM_F_EXCL, &wanted);
	if (memcmp(ours->gateway, wanted.gateway, sizeof(wanted.gateway)) != 0 ||
	    memcmp(ours->source, wanted.source, sizeof(wanted.source)) != 0)
		return change(update, RTM_NEWROUTE, NLM_F_REPLACE, &wanted);
	return 0;
}

int routes_install(struct kernel *kernel, const struct device *device,
		   const struct route_target *target, const struct route_plan *plan,
		   struct buffer *requests, bool loud)
{
	struct update update = {
		.kernel = kernel,
		.device = device,
		.requests = requests,
		.loud = loud,
	};
	int status = route_table_read(kernel, target, &update.table);

	/* While an address is being changed, the device has two: send from the active one. */
	for (u32 i = 0; i < plan->count; i++) {
		const struct plan_entry *entry = &plan->entries[i];

		if (entry->kind == PLAN_ADDRESS && !entry->staged)
			memcpy(update.source[entry->prefix.family == AF_INET6],
			       entry->prefix.address, sizeof(entry->prefix.address));
	}
	for (int kind = PLAN_POOL; kind < PLAN_KINDS; kind++)
		for (u32 i = 0; !status && i < plan->count; i++)
			if (plan->entries[i].kind == kind)
				status = install(&update, &plan->entries[i]);
	if (update.left_out > MAX_WARNINGS)
		warning("so do %u more prefixes", update.left_out - MAX_WARNINGS);
	free(update.table.routes);
	return status;
}

static const struct route *any_of_ours(const struct route_table *table, u8 family)
{
	for (u32 i = 0; i < table->count; i++)
		if (route_is_placed(table, &table->routes[i]) &&
		    table->routes[i].prefix.family == family)
			return &table->routes[i];
	return NULL;
}

/*
 * Asks for the gateway on a prefix that already has a route. The stack checks the gateway
 * first, so a good one gives EEXIST and nothing changes.
 */
static int try_gateway(struct update *update, const struct plan_entry *entry)
{
	struct route_match match = route_table_find(&update->table, &entry->prefix);
	const struct route *ours = match.ours, *existing;
	struct route trial;
	int status;

	if (ours ? !memcmp(ours->gateway, entry->gateway, sizeof(entry->gateway)) : match.yields)
		return 0;
	existing = ours ?: any_of_ours(&update->table, entry->prefix.family);
	if (!existing)
		return 0;
	trial = *existing;
	memcpy(trial.gateway, entry->gateway, sizeof(trial.gateway));
	status = send_route(update, RTM_NEWROUTE, NLM_F_CREATE | NLM_F_EXCL, &trial);
	return blame(netlink_excuse(status, EEXIST), RTM_NEWROUTE, &entry->prefix);
}

int routes_try_gateways(struct kernel *kernel, const struct route_target *target,
			const struct route_plan *plan)
{
	struct update update = { .kernel = kernel };
	int status = route_table_read(kernel, target, &update.table);

	for (u32 i = 0; !status && i < plan->count; i++)
		if (plan->entries[i].kind == PLAN_VIA)
			status = try_gateway(&update, &plan->entries[i]);
	free(update.table.routes);
	return status;
}

int routes_prune(struct kernel *kernel, const struct route_target *target,
		 const struct route_plan *plan)
{
	struct update update = { .kernel = kernel };
	int status = route_table_read(kernel, target, &update.table);

	for (u32 i = 0; !status && i < update.table.count; i++) {
		const struct route *route = &update.table.routes[i];
		const struct plan_entry *entry = route_plan_find(plan, &route->prefix);

		if (route->ours &&
		    (!entry || entry->kind < PLAN_POOL || !route_is_placed(&update.table, route)))
			status = change(&update, RTM_DELROUTE, 0, route);
	}
	free(update.table.routes);
	return status;
}
