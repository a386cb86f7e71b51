// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most neighbours have one port, and take it. With parallel links the two ends
 * must agree on which link is which, so each claims an ordinal in its hellos.
 * The first claim is followed; if two cross, the end that has pinned ports wins,
 * or else the one with the lower key.
 */
#include <linux/sort.h>

#include "link/port.h"
#include "node/events.h"
#include "node/extack.h"

/* The ports of one generation to one node, by ordinal. */
struct group {
	struct ftr_generation *gen;
	const u16 *ports;
	unsigned int count;
	u64 key;
};

static int compare_ports(const void *left, const void *right, const void *table)
{
	const struct ftr_port *ports = ((const struct ftr_table *)table)->ports;
	const struct ftr_port *a = &ports[*(const u16 *)left], *b = &ports[*(const u16 *)right];

	if (a->key != b->key)
		return a->key < b->key ? -1 : 1;
	return a->ordinal - b->ordinal;
}

int ftr_ports_init(struct ftr_generation *gen, struct netlink_ext_ack *extack)
{
	unsigned int count = gen->table->port_count, i;

	for (i = 0; i < count; i++) {
		gen->ports_by_key[i] = i;
		gen->bindings[i].state = FTROUTE_STATE_UNHEARD;
		gen->bindings[i].since = gen->loaded;
	}
	sort_r(gen->ports_by_key, count, sizeof(u16), compare_ports, NULL, gen->table);
	for (i = 0; i < gen->parts.use_count; i++) {
		u16 port = gen->parts.uses[i].port;

		if (port == FTR_NO_PORT)
			continue;
		if (port >= count)
			return ftr_refuse(extack, -EINVAL, "a pinned port is not in the table");
		if (gen->bindings[port].pinned)
			return ftr_refuse(extack, -EINVAL, "a port is pinned to two interfaces");
		gen->bindings[port].pinned = true;
	}
	return 0;
}

static u64 key_at(const struct ftr_generation *gen, unsigned int index)
{
	return gen->table->ports[gen->ports_by_key[index]].key;
}

static struct group group_of(struct ftr_generation *gen, u64 key)
{
	unsigned int low = 0, high = gen->table->port_count;

	while (low < high) {
		unsigned int middle = (low + high) / 2;

		if (key_at(gen, middle) < key)
			low = middle + 1;
		else
			high = middle;
	}
	while (high < gen->table->port_count && key_at(gen, high) == key)
		high++;
	return (struct group){ gen, gen->ports_by_key + low, high - low, key };
}

static struct ftr_binding *binding_at(const struct group *group, unsigned int ordinal)
{
	return &group->gen->bindings[group->ports[ordinal]];
}

/* Whether the group has a port pinned to @interface or, for NULL, to any. */
static bool has_pin(const struct group *group, const struct ftr_interface *interface)
{
	unsigned int i;

	for (i = 0; i < group->count; i++) {
		const struct ftr_interface *pin = binding_at(group, i)->pin;

		if (pin && (!interface || pin == interface))
			return true;
	}
	return false;
}

static bool may_use(const struct group *group, unsigned int ordinal,
		    const struct ftr_interface *interface)
{
	if (binding_at(group, ordinal)->pin)
		return binding_at(group, ordinal)->pin == interface;
	return ftr_generation_uses(group->gen, interface->name) && !has_pin(group, interface);
}

bool ftr_ports_expect(const struct ftr_interface *interface, u64 key)
{
	struct ftr_generation *gen;
	unsigned int i;

	ftr_for_each_generation(gen, interface->ftr) {
		struct group group = group_of(gen, key);

		for (i = 0; i < group.count; i++)
			if (may_use(&group, i, interface))
				return true;
	}
	return false;
}

static unsigned int ordinal_of(const struct group *group, const struct ftr_neighbor *neighbor)
{
	unsigned int i;

	for (i = 0; i < group->count; i++)
		if (binding_at(group, i)->neighbor == neighbor)
			return i;
	return FTR_NO_PORT;
}

void ftr_ports_claim(const struct ftr_neighbor *neighbor, struct ftr_claim claims[FTR_GENERATIONS])
{
	unsigned int slot;

	for (slot = 0; slot < FTR_GENERATIONS; slot++) {
		struct ftr_generation *gen = ftr_slot(neighbor->interface->ftr, slot);
		struct group group;

		claims[slot] = (struct ftr_claim){};
		if (!gen)
			continue;
		group = group_of(gen, neighbor->key);
		claims[slot].fingerprint = ftr_fingerprint(gen);
		claims[slot].ordinal = ordinal_of(&group, neighbor);
		claims[slot].flags = FTR_CLAIM_LOADED;
		if (has_pin(&group, NULL))
			claims[slot].flags |= FTR_CLAIM_PINNED;
	}
}

static const struct ftr_claim *their_claim(const struct group *group,
					   const struct ftr_neighbor *neighbor)
{
	const struct ftr_claim *claim = neighbor->theirs.claims;

	for (; claim < neighbor->theirs.claims + FTR_GENERATIONS; claim++)
		if (claim->flags & FTR_CLAIM_LOADED &&
		    claim->fingerprint == ftr_fingerprint(group->gen))
			return claim;
	return NULL;
}

static void follow_claim(const struct group *group, struct ftr_neighbor *neighbor)
{
	const struct ftr_claim *claim = their_claim(group, neighbor);
	unsigned int ours = ordinal_of(group, neighbor);
	bool firm, they_lead;

	if (!neighbor->two_way || !claim || claim->ordinal >= group->count ||
	    !may_use(group, claim->ordinal, neighbor->interface))
		return;
	firm = claim->flags & FTR_CLAIM_PINNED;
	they_lead = firm != has_pin(group, NULL) ? firm : group->key < group->gen->table->key;
	if (!they_lead && (ours != FTR_NO_PORT || binding_at(group, claim->ordinal)->neighbor))
		return;
	if (ours != FTR_NO_PORT)
		binding_at(group, ours)->neighbor = NULL;
	binding_at(group, claim->ordinal)->neighbor = neighbor;
}

/* How well a neighbour would serve a port. */
static int merit(const struct ftr_neighbor *neighbor)
{
	return neighbor ? 1 + neighbor->heard + neighbor->two_way : 0;
}

/* Gives a neighbour without a port the one that is worst served, if it would serve that better. */
static void choose_port(const struct group *group, struct ftr_neighbor *neighbor)
{
	struct ftr_binding *best = NULL;
	int least = merit(neighbor);
	unsigned int i;

	if (!neighbor->heard || ordinal_of(group, neighbor) != FTR_NO_PORT)
		return;
	for (i = 0; i < group->count; i++) {
		struct ftr_binding *binding = binding_at(group, i);

		if (merit(binding->neighbor) < least && may_use(group, i, neighbor->interface)) {
			least = merit(binding->neighbor);
			best = binding;
		}
	}
	if (best)
		best->neighbor = neighbor;
}

static enum ftroute_state state_of(const struct group *group, unsigned int ordinal)
{
	const struct ftr_interface *interface = ftr_binding_interface(binding_at(group, ordinal));
	const struct ftr_neighbor *neighbor = binding_at(group, ordinal)->neighbor;
	const struct ftr_claim *claim;

	if (interface && interface->state != FTROUTE_STATE_UP)
		return interface->state;
	if (interface && interface->miswired)
		return FTROUTE_STATE_MISWIRED;
	if (!neighbor)
		return FTROUTE_STATE_UNHEARD;
	if (!neighbor->heard)
		return neighbor->left ? FTROUTE_STATE_GOODBYE : FTROUTE_STATE_SILENT;
	if (!neighbor->two_way)
		return FTROUTE_STATE_ONE_WAY;
	if (neighbor->hold_down || neighbor->theirs.flags & FTR_HELLO_HOLD_DOWN)
		return FTROUTE_STATE_HELD_DOWN;
	claim = their_claim(group, neighbor);
	if (!claim)
		return FTROUTE_STATE_NO_GENERATION;
	return claim->ordinal == ordinal ? FTROUTE_STATE_UP : FTROUTE_STATE_MISWIRED;
}

static void update_group(const struct group *group)
{
	struct ftr_generation *gen = group->gen;
	struct ftr_neighbor *neighbor;
	unsigned int i;

	lockdep_assert_held(&gen->ftr->port_lock);
	ftr_for_each_neighbor_of(neighbor, gen->ftr, group->key)
		follow_claim(group, neighbor);
	ftr_for_each_neighbor_of(neighbor, gen->ftr, group->key)
		choose_port(group, neighbor);
	for (i = 0; i < group->count; i++) {
		struct ftr_binding *binding = binding_at(group, i);
		enum ftroute_state state = state_of(group, i);

		neighbor = state == FTROUTE_STATE_UP ? binding->neighbor : NULL;
		if (neighbor != rcu_access_pointer(gen->next_hops[group->ports[i]]))
			rcu_assign_pointer(gen->next_hops[group->ports[i]], neighbor);
		if (state == binding->state)
			continue;
		binding->state = state;
		binding->since = ftr_now();
		ftr_event_port(gen, group->ports[i], state);
	}
}

void ftr_ports_update(struct ftr_instance *ftr, u64 key)
{
	struct ftr_generation *gen;

	ftr_for_each_generation(gen, ftr) {
		struct group group = group_of(gen, key);

		update_group(&group);
	}
}

void ftr_ports_update_generation(struct ftr_generation *gen, const struct ftr_generation *former)
{
	struct group group;
	unsigned int at, i;

	for (at = 0; at < gen->table->port_count; at += group.count) {
		group = group_of(gen, key_at(gen, at));
		for (i = 0; former && i < group.count; i++) {
			const struct ftr_binding *was = &former->bindings[group.ports[i]];
			struct ftr_binding *binding = binding_at(&group, i);

			if (was->neighbor && may_use(&group, i, was->neighbor->interface))
				binding->neighbor = was->neighbor;
			binding->state = was->state;
			binding->since = was->since;
		}
		update_group(&group);
	}
}
