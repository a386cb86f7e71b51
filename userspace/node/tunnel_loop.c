// SPDX-License-Identifier: GPL-2.0-only
#include <linux/rtnetlink.h>

#include "base/memory.h"
#include "node/route_table.h"
#include "node/tunnel_loop.h"

int tunnel_list_add(struct kernel *kernel, struct tunnel_list *list, const char *name)
{
	struct tunnel_device device;
	int status = tunnel_device_read(kernel, name, &device);

	if (!status && device.outer.remote.family)
		*array_push(list->all, list->count) = device;
	return status;
}

static int has_underlay_route(struct kernel *kernel, int index, const struct prefix *remote,
			      bool *found)
{
	struct route_target main_table = { .index = index, .table = RT_TABLE_MAIN };
	struct route_table table;
	int status = route_table_read(kernel, &main_table, &table);

	*found = false;
	for (u32 i = 0; i < table.count; i++)
		*found |= !table.routes[i].ours && prefix_contains(&table.routes[i].prefix, remote);
	free(table.routes);
	return status;
}

/* @by is the route that is to blame, or NULL if that is not known. */
static int refuse(struct kernel *kernel, const struct tunnel_list *list, int index,
		  const struct tunnel_device *tunnel, const struct prefix *by)
{
	char remote[PREFIX_TEXT_BYTES], route[PREFIX_TEXT_BYTES];
	bool routed = true;

	address_print(&tunnel->outer.remote, remote);
	if (list->at_boot && has_underlay_route(kernel, index, &tunnel->outer.remote, &routed))
		return STATUS_SYSTEM;
	if (routed)
		return fail(STATUS_INPUT,
			    "the tunnel %s loops: the route to its far end, %s, leads into %s%s%s; give that address a route of its own, or give ftroute a table or VRF",
			    tunnel->name, remote, DEVICE_NAME, by ? " as part of " : "",
			    by ? prefix_print(by, route) : "");
	if (by)
		warning("the underlay has no route to %s yet, and %s carries nothing until it has one that wins over %s",
			remote, tunnel->name, prefix_print(by, route));
	return 0;
}

/* Looks @remote up as the kernel will, and leaves the prefix of the route that wins in @by. */
static bool will_enter(const struct route_table *table, const struct route_plan *sorted,
		       const struct prefix *remote, struct prefix *by)
{
	for (int len = remote->len; len >= 0; len--) {
		const struct plan_entry *entry;
		struct route_match match;

		*by = prefix_shortened(*remote, len);
		entry = route_plan_find(sorted, by);
		match = route_table_find(table, by);
		if (entry && entry->kind >= PLAN_POOL &&
		    (!match.other || (entry->kind != PLAN_STANDBY && !match.yields &&
				      match.other->metric > table->target.metric)))
			return true;
		if (match.other)
			return match.other->into_device;
	}
	return false;
}

int tunnel_loops_foresee(struct kernel *kernel, const struct tunnel_list *list,
			 const struct route_plan *plan, const struct route_target *target)
{
	struct route_plan sorted, none = {};
	struct route_table table;
	int status;

	if (!list->count)
		return 0;
	route_plan_merge(&sorted, plan, &none);
	status = route_table_read(kernel, target, &table);
	for (u32 i = 0; !status && i < list->count; i++) {
		const struct outer *outer = &list->all[i].outer;
		struct prefix by;

		if (!outer->lower &&
		    (outer_route(kernel, outer).table ?: RT_TABLE_MAIN) == target->table &&
		    will_enter(&table, &sorted, &outer->remote, &by))
			status = refuse(kernel, list, target->index, &list->all[i], &by);
	}
	free(table.routes);
	route_plan_free(&sorted);
	return status;
}

int tunnel_loops_find(struct kernel *kernel, const struct tunnel_list *list, u32 table)
{
	struct device device = {};
	int status = list->count ? device_find(kernel, DEVICE_NAME, 0, &device) : 0;

	for (u32 i = 0; !status && device.index && i < list->count; i++) {
		struct outer_route route = outer_route(kernel, &list->all[i].outer);

		if (route.index == device.index && (!table || route.table == table))
			status = refuse(kernel, list, device.index, &list->all[i], NULL);
	}
	return status;
}
