// SPDX-License-Identifier: GPL-2.0-only
#include "link/attach.h"
#include "link/goodbye.h"
#include "link/install.h"
#include "link/interface.h"
#include "link/neighbor.h"
#include "link/port.h"
#include "link/task.h"
#include "node/extack.h"

static bool same_name(const char *a, const char *b)
{
	return !memcmp(a, b, IFNAMSIZ);
}

/* The device is tried first, because an earlier load may have given another of its names. */
static struct ftr_interface *find(struct ftr_instance *ftr, const char *name)
{
	struct net_device *dev = __dev_get_by_name(dev_net(ftr->dev), name);
	struct ftr_interface *interface = dev ? ftr_attached_interface(ftr, dev) : NULL;

	if (interface)
		return interface;
	list_for_each_entry(interface, &ftr->interfaces, list)
		if (same_name(interface->name, name))
			return interface;
	return NULL;
}

static int refuse_interface(struct netlink_ext_ack *extack, const char *name, const char *reason)
{
	int err = ftr_refuse(extack, -EINVAL, reason);

	NL_SET_ERR_MSG_FMT(extack, "%s: %s", name, reason);
	return err;
}

static int add_user(struct ftr_instance *ftr, struct ftr_interface_user user,
		    struct netlink_ext_ack *extack)
{
	const struct ftr_use *uses = user.gen->parts.uses;
	const char *name = uses[user.first].name, *reason;
	struct ftr_interface *interface;
	unsigned int i;

	interface = find(ftr, name) ?: ftr_interface_new(ftr, name);
	if (!interface)
		return ftr_no_memory(extack);
	if (interface->user_count && interface->users[interface->user_count - 1].gen == user.gen)
		return refuse_interface(extack, name, FTR_NAMED_TWICE);
	reason = ftr_interface_attach(interface);
	if (reason)
		return refuse_interface(extack, name, reason);
	for (i = user.first; i < user.end; i++)
		if (uses[i].port != FTR_NO_PORT)
			user.gen->bindings[uses[i].port].pin = interface;
	ftr_ports_lock(ftr);
	interface->users[interface->user_count++] = user;
	ftr_ports_unlock(ftr);
	return 0;
}

int ftr_interfaces_add(struct ftr_instance *ftr, struct ftr_generation *gen,
		       struct netlink_ext_ack *extack)
{
	const struct ftr_parts *parts = &gen->parts;
	struct ftr_interface_user user = { .gen = gen };
	int err = 0;

	if (ftr->recheck)
		ftr_interfaces_recheck(ftr);
	/* The uses are sorted, so those of one name are adjacent. */
	for (; !err && user.first < parts->use_count; user.first = user.end) {
		while (user.end < parts->use_count &&
		       same_name(parts->uses[user.end].name, parts->uses[user.first].name))
			user.end++;
		user.next = user.end;
		err = add_user(ftr, user, extack);
		cond_resched();
	}
	return err;
}

/* Forgets the users that are not loaded, and takes the name that the newest of the rest gives. */
static void update_users(struct ftr_interface *interface)
{
	unsigned int i, count = interface->user_count;

	lockdep_assert_held(&interface->ftr->port_lock);
	interface->user_count = 0;
	for (i = 0; i < count; i++) {
		struct ftr_interface_user user = interface->users[i];

		if (!ftr_user_is_loaded(interface->ftr, &user))
			continue;
		interface->users[interface->user_count++] = user;
		memcpy(interface->name, user.gen->parts.uses[user.first].name, IFNAMSIZ);
	}
}

/* Sets up the ports of a generation that is not yet in its slot. Drops port_lock at times. */
static void prepare_ports(struct ftr_generation *gen, const struct ftr_generation *former)
{
	struct ftr_instance *ftr = gen->ftr;
	struct ftr_interface *interface;
	struct ftr_neighbor *neighbor;
	unsigned int port;

	for (port = 0; former && port < gen->table->port_count; port++) {
		ftr_port_inherit(gen, port, former);
		ftr_ports_yield(ftr);
	}
	list_for_each_entry(interface, &ftr->interfaces, list) {
		list_for_each_entry(neighbor, &interface->neighbors, list) {
			ftr_port_bind(gen, neighbor);
			ftr_ports_yield(ftr);
		}
	}
	for (port = 0; port < gen->table->port_count; port++) {
		ftr_port_update(gen, port);
		ftr_ports_yield(ftr);
	}
}

void ftr_interfaces_install(struct ftr_instance *ftr, unsigned int slot, struct ftr_generation *gen)
{
	struct ftr_generation *old = ftr_slot(ftr, slot);
	struct ftr_interface *interface;

	ftr_ports_lock(ftr);
	if (gen)
		prepare_ports(gen, old && old->id == gen->id ? old : NULL);
	rcu_assign_pointer(ftr->generations[slot], gen);
	if (old && old == ftr_active(ftr))
		rcu_assign_pointer(ftr->active, gen);
	/* The tasks tell the neighbours, and catch up with changes while the lock was dropped. */
	list_for_each_entry(interface, &ftr->interfaces, list) {
		update_users(interface);
		interface->hello_due = true;
		ftr_interface_update_ports(interface);
		ftr_ports_yield(ftr);
	}
	ftr_ports_unlock(ftr);
	ftr_tasks_flush(ftr);
}

static void prune_neighbors(struct ftr_interface *interface)
{
	struct ftr_neighbor *neighbor, *next;

	ftr_ports_lock(interface->ftr);
	update_users(interface);
	list_for_each_entry_safe(neighbor, next, &interface->neighbors, list) {
		if (!ftr_ports_expect(interface, neighbor->key))
			ftr_neighbor_free(neighbor);
		ftr_ports_yield(interface->ftr);
	}
	ftr_ports_unlock(interface->ftr);
}

static bool in_use(const struct ftr_interface *interface)
{
	return interface->user_count && ftr_user_is_loaded(interface->ftr, &interface->users[0]);
}

void ftr_interfaces_prune(struct ftr_instance *ftr)
{
	struct ftr_interface *interface, *next;

	ASSERT_RTNL();
	list_for_each_entry(interface, &ftr->interfaces, list)
		if (!in_use(interface))
			ftr_goodbye_send(interface);
	ftr_goodbyes_await();
	list_for_each_entry_safe(interface, next, &ftr->interfaces, list) {
		prune_neighbors(interface);
		cond_resched();
		if (in_use(interface))
			continue;
		if (interface->dev)
			ftr_interface_detach(interface);
		ftr_interface_free(interface);
	}
	/* An interface may now go by another name, or a device may have become free. */
	ftr_interfaces_recheck(ftr);
}

void ftr_interfaces_leave(struct ftr_instance *ftr)
{
	struct ftr_interface *interface;

	list_for_each_entry(interface, &ftr->interfaces, list)
		ftr_goodbye_send(interface);
	ftr_goodbyes_await();
}
