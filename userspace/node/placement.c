// SPDX-License-Identifier: GPL-2.0-only
#include <linux/rtnetlink.h>

#include "node/placement.h"

/* @vrf's index is 0 if the device is to be in none. */
static int find_vrf(struct kernel *kernel, const char *name, const struct device *device,
		    struct device *vrf)
{
	int status;

	*vrf = (struct device){};
	if (!*name)
		return device->master ? device_find(kernel, NULL, device->master, vrf) : 0;
	if (!strcmp(name, NO_VRF))
		return 0;
	status = device_find(kernel, name, 0, vrf);
	if (!status && !vrf->index)
		return fail(STATUS_INPUT,
			    "there is no VRF '%s'; make it with 'ip link add %s up type vrf table NUMBER'",
			    name, name);
	if (!status && !vrf->vrf_table)
		return fail(STATUS_INPUT, "the interface '%s' is not a VRF", name);
	return status;
}

int placement_resolve(struct kernel *kernel, const struct placement *wanted,
		      const struct placement *was, const struct device *device,
		      struct route_target *target)
{
	bool leaves = !*wanted->vrf && was && *was->vrf;
	struct device vrf;
	int status = find_vrf(kernel, leaves ? NO_VRF : wanted->vrf, device, &vrf);

	*target = (struct route_target){
		.index = device->index,
		.master = vrf.index,
		.master_down = vrf.index && !vrf.up,
		.table = vrf.vrf_table ?: wanted->table ?: RT_TABLE_MAIN,
		.metric = wanted->metric ?: DEFAULT_METRIC,
		.metric_given = wanted->metric,
	};
	if (!status && wanted->table && wanted->table != target->table)
		return fail(STATUS_INPUT, "the VRF '%s' of %s has table %u, not %u; give no table",
			    vrf.name, DEVICE_NAME, target->table, wanted->table);
	return status;
}

void placement_inherit(struct placement *wanted, const struct placement *was)
{
	wanted->metric = wanted->metric ?: was->metric;
	if (wanted->table || *wanted->vrf)
		return;
	wanted->table = was->table;
	memcpy(wanted->vrf, was->vrf, sizeof(wanted->vrf));
}
