// SPDX-License-Identifier: GPL-2.0-only
#include "link/drain.h"
#include "link/interface.h"
#include "link/task.h"

struct ftr_interface *ftr_interface_named(const struct ftr_instance *ftr, const char *name)
{
	struct ftr_interface *interface;

	ASSERT_RTNL();
	list_for_each_entry(interface, &ftr->interfaces, list)
		if (!strcmp(interface->name, name))
			return interface;
	return NULL;
}

/* The neighbours' tasks update the ports, and send the hellos that have changed. */
void ftr_drain_interface(struct ftr_interface *interface, bool drained)
{
	ASSERT_RTNL();
	ftr_ports_lock(interface->ftr);
	interface->drained = drained;
	ftr_interface_update_ports(interface);
	ftr_ports_unlock(interface->ftr);
	ftr_tasks_flush(interface->ftr);
	cond_resched();
}

void ftr_drain_node(struct ftr_instance *ftr, bool drained)
{
	struct ftr_interface *interface;

	ftr_ports_lock(ftr);
	ftr->drained = drained;
	ftr_ports_unlock(ftr);
	list_for_each_entry(interface, &ftr->interfaces, list)
		ftr_drain_interface(interface, drained && interface->drained);
}
