// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most neighbours have one port, and take it. With parallel links the two ends
 * must agree on which link is which, so each claims an ordinal in its hellos.
 * The first claim is followed; if two cross, the end that has pinned ports wins,
 * or else the end with the lower key.
 */
#include <linux/sort.h>

#include "link/log.h"
#include "link/port.h"
#include "link/task.h"
#include "node/events.h"
#include "node/extack.h"

/* The ports of one generation to one node, by ordinal. */
struct group {
	struct ftr_generation *gen;
	const u16 *ports;
	unsigned int count;
	u64 key;
};

static u64 key_at(const struct ftr_generation *gen, unsigned int index)
{
	return gen->table->ports[gen->ports_by_key[index]].key;
}

/* Returns how many ports lead to nodes with a lower key. */
static unsigned int count_below(const struct ftr_generation *gen, u64 key)
{
	unsigned int low = 0, high = gen->table->port_count;

	while (low < high) {
		unsigned int middle = (low + high) / 2;

		if (key_at(gen, middle) < key)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static struct group group_of(struct ftr_generation *gen, u64 key)
{
	unsigned int first = count_below(gen, key);
	unsigned int end = key == U64_MAX ? gen->table->port_count : count_below(gen, key + 1);

	return (struct group){ gen, gen->ports_by_key + first, end - first, key };
}

static struct ftr_binding *binding_at(const struct group *group, unsigned int ordinal)
{
	return &group->gen->bindings[group->ports[ordinal]];
}

static int compare_ports(const void *left, const void *right, const void *table)
{
	const struct ftr_port *ports = ((const struct ftr_table *)table)->ports;
	const struct ftr_port *a = &ports[*(const u16 *)left], *b = &ports[*(const u16 *)right];

	/* Sorting the largest table takes tens of milliseconds. */
	cond_resched();
	if (a->key != b->key)
		return a->key < b->key ? -1 : 1;
	return a->ordinal - b->ordinal;
}

static int mark_pins(struct ftr_generation *gen, struct netlink_ext_ack *extack)
{
	unsigned int i;

	for (i = 0; i < gen->parts.use_count; i++) {
		u16 port = gen->parts.uses[i].port;

		if (port == FTR_NO_PORT)
			continue;
		if (port >= gen->table->port_count)
			return ftr_refuse(extack, -EINVAL, "a pinned port is not in the table");
		if (gen->bindings[port].pinned)
			return ftr_refuse(extack, -EINVAL, "a port is pinned to two interfaces");
		gen->bindings[port].pinned = true;
	}
	return 0;
}

static void init_group(const struct group *group)
{
	bool pinned = false;
	unsigned int i;

	for (i = 0; i < group->count; i++)
		pinned |= binding_at(group, i)->pinned;
	for (i = 0; i < group->count; i++) {
		struct ftr_binding *binding = binding_at(group, i);

		binding->group_pinned = pinned;
		binding->state = FTROUTE_STATE_UNHEARD;
		binding->since = group->gen->loaded;
	}
}

int ftr_ports_init(struct ftr_generation *gen, struct netlink_ext_ack *extack)
{
	unsigned int count = gen->table->port_count, i;
	int err = mark_pins(gen, extack);
	struct group group;

	if (err)
		return err;
	for (i = 0; i < count; i++)
		gen->ports_by_key[i] = i;
	sort_r(gen->ports_by_key, count, sizeof(u16), compare_ports, NULL, gen->table);
	for (i = 0; i < count; i += group.count) {
		group = group_of(gen, key_at(gen, i));
		if (group.count > FTR_MAX_PARALLEL)
			return ftr_refuse(extack, -E2BIG, "over " __stringify(FTR_MAX_PARALLEL)
					  " parallel links lead to one neighbour");
		init_group(&group);
		cond_resched();
	}
	return 0;
}

static bool is_pinned(const struct group *group)
{
	return group->count && binding_at(group, 0)->group_pinned;
}

static bool has_pin(const struct group *group, const struct ftr_interface *interface)
{
	unsigned int i;

	for (i = 0; is_pinned(group) && i < group->count; i++)
		if (binding_at(group, i)->pin == interface)
			return true;
	return false;
}

/* An interface that has a pinned port to some node takes no other port to that node. */
static bool takes_unpinned(const struct group *group, const struct ftr_interface *interface)
{
	unsigned int i;

	for (i = 0; i < interface->user_count; i++)
		if (interface->users[i].gen == group->gen)
			return !has_pin(group, interface);
	return false;
}

static bool may_use(const struct group *group, const struct ftr_binding *binding,
		    const struct ftr_interface *interface)
{
	return binding->pin ? binding->pin == interface : takes_unpinned(group, interface);
}

bool ftr_ports_expect(const struct ftr_interface *interface, u64 key)
{
	struct ftr_generation *gen;
	unsigned int i;

	ftr_for_each_generation(gen, interface->ftr) {
		struct group group = group_of(gen, key);
		bool unpinned = takes_unpinned(&group, interface);

		for (i = 0; i < group.count; i++) {
			const struct ftr_interface *pin = binding_at(&group, i)->pin;

			if (pin ? pin == interface : unpinned)
				return true;
		}
	}
	return false;
}

static const struct ftr_claim *their_claim(const struct ftr_generation *gen,
					   const struct ftr_neighbor *neighbor)
{
	const struct ftr_claim *claim = neighbor->theirs.claims;

	for (; claim < neighbor->theirs.claims + FTR_GENERATIONS; claim++)
		if (claim->flags & FTR_CLAIM_LOADED && claim->fingerprint == ftr_fingerprint(gen))
			return claim;
	return NULL;
}

/* Returns the ordinal that the neighbour claims over a two-way link, or FTR_NO_PORT. */
static unsigned int claimed_ordinal(const struct group *group, const struct ftr_neighbor *neighbor)
{
	const struct ftr_claim *claim = their_claim(group->gen, neighbor);

	if (!neighbor->two_way || !claim || claim->ordinal >= group->count)
		return FTR_NO_PORT;
	return claim->ordinal;
}

/* Returns the ordinal of the neighbour's port, or FTR_NO_PORT. */
static unsigned int ordinal_of(const struct group *group, const struct ftr_neighbor *neighbor)
{
	unsigned int i = claimed_ordinal(group, neighbor);

	/* Once the two ends agree, no search is needed. */
	if (i != FTR_NO_PORT && binding_at(group, i)->neighbor == neighbor)
		return i;
	for (i = 0; i < group->count; i++)
		if (binding_at(group, i)->neighbor == neighbor)
			return i;
	return FTR_NO_PORT;
}

u16 ftr_port_to(struct ftr_generation *gen, const struct ftr_neighbor *neighbor)
{
	struct group group = group_of(gen, neighbor->key);
	unsigned int ordinal = ordinal_of(&group, neighbor);

	if (ordinal == FTR_NO_PORT || binding_at(&group, ordinal)->state != FTROUTE_STATE_UP)
		return FTR_NO_PORT;
	return group.ports[ordinal];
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
		if (is_pinned(&group))
			claims[slot].flags |= FTR_CLAIM_PINNED;
	}
}

static enum ftroute_state state_of(struct ftr_generation *gen, u16 port)
{
	const struct ftr_interface *interface = ftr_binding_interface(&gen->bindings[port]);
	const struct ftr_neighbor *neighbor = gen->bindings[port].neighbor;
	const struct ftr_claim *claim;
	struct group group;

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
	claim = their_claim(gen, neighbor);
	if (!claim)
		return FTROUTE_STATE_NO_GENERATION;
	group = group_of(gen, neighbor->key);
	if (claim->ordinal < group.count && group.ports[claim->ordinal] == port)
		return FTROUTE_STATE_UP;
	return neighbor->theirs.flags & FTR_HELLO_DUPLICATE ? FTROUTE_STATE_DUPLICATE :
							      FTROUTE_STATE_MISWIRED;
}

void ftr_port_update(struct ftr_generation *gen, u16 port)
{
	struct ftr_binding *binding = &gen->bindings[port];
	bool duplicate = binding->neighbor && binding->neighbor->duplicate.ticks;
	enum ftroute_state state = state_of(gen, port);
	struct ftr_neighbor *next_hop = state == FTROUTE_STATE_UP ? binding->neighbor : NULL;
	u8 suspicion = next_hop && READ_ONCE(next_hop->poller.confirmed) ?
		       READ_ONCE(next_hop->poller.suspicion) : FTR_TRUSTED;
	u8 drain = next_hop ? next_hop->poller.drain : FTROUTE_DRAIN_NONE;

	lockdep_assert_held(&gen->ftr->port_lock);
	if (next_hop != rcu_access_pointer(gen->next_hops[port]))
		rcu_assign_pointer(gen->next_hops[port], next_hop);
	if (state == binding->state && duplicate == binding->duplicate &&
	    suspicion == binding->suspicion && drain == binding->drain)
		return;
	if (state != binding->state)
		binding->since = ftr_now();
	WRITE_ONCE(binding->state, state);
	binding->duplicate = duplicate;
	binding->suspicion = suspicion;
	binding->drain = drain;
	ftr_log_port(gen, port);
	ftr_event_port(gen, port, state);
}

void ftr_port_inherit(struct ftr_generation *gen, u16 port, const struct ftr_generation *former)
{
	struct group group = group_of(gen, gen->table->ports[port].key);
	const struct ftr_binding *was = &former->bindings[port];
	struct ftr_binding *binding = &gen->bindings[port];

	if (was->neighbor && may_use(&group, binding, was->neighbor->interface))
		binding->neighbor = was->neighbor;
	binding->state = was->state;
	binding->since = was->since;
	binding->duplicate = was->duplicate;
	binding->suspicion = was->suspicion;
	binding->drain = was->drain;
	atomic_long_set(&binding->repaired, atomic_long_read(&was->repaired));
	atomic_long_set(&binding->turned, atomic_long_read(&was->turned));
}

static bool they_lead(const struct group *group, const struct ftr_neighbor *neighbor)
{
	bool pinned = their_claim(group->gen, neighbor)->flags & FTR_CLAIM_PINNED;

	return pinned != is_pinned(group) ? pinned : group->key < group->gen->table->key;
}

/* Ranks how well a neighbour would serve a port. */
static int merit(const struct ftr_neighbor *neighbor)
{
	return neighbor ? 1 + neighbor->heard + neighbor->two_way : 0;
}

/* Returns the worst served port among those that @neighbor would serve better, or FTR_NO_PORT. */
static unsigned int choose_ordinal(const struct group *group, const struct ftr_neighbor *neighbor)
{
	bool unpinned = takes_unpinned(group, neighbor->interface);
	unsigned int best = FTR_NO_PORT, i;
	int least = merit(neighbor);

	for (i = 0; least && i < group->count; i++) {
		const struct ftr_binding *binding = binding_at(group, i);

		if (merit(binding->neighbor) < least &&
		    (binding->pin ? binding->pin == neighbor->interface : unpinned)) {
			least = merit(binding->neighbor);
			best = i;
		}
	}
	return best;
}

static void move(const struct group *group, struct ftr_neighbor *neighbor, unsigned int from,
		 unsigned int to)
{
	struct ftr_binding *binding = binding_at(group, to);

	if (from != FTR_NO_PORT) {
		binding_at(group, from)->neighbor = NULL;
		ftr_port_update(group->gen, group->ports[from]);
	}
	/* The displaced neighbour looks for another port in its own task. */
	if (binding->neighbor)
		ftr_task_schedule(group->gen->ftr, &binding->neighbor->task);
	binding->neighbor = neighbor;
}

/*
 * A neighbour that has the port that it claims is never displaced, and any other
 * only by a claim or by higher merit. A chain of displacements therefore ends.
 */
struct ftr_neighbor *ftr_port_bind(struct ftr_generation *gen, struct ftr_neighbor *neighbor)
{
	struct group group = group_of(gen, neighbor->key);
	unsigned int claimed = claimed_ordinal(&group, neighbor);
	unsigned int ours = ordinal_of(&group, neighbor), next = ours;
	struct ftr_neighbor *first = NULL;

	if (claimed != FTR_NO_PORT && claimed != ours &&
	    may_use(&group, binding_at(&group, claimed), neighbor->interface)) {
		struct ftr_neighbor *holder = binding_at(&group, claimed)->neighbor;

		if (holder && claimed_ordinal(&group, holder) == claimed)
			first = holder;
		else if (they_lead(&group, neighbor) || (ours == FTR_NO_PORT && !holder))
			next = claimed;
	}
	if (next == FTR_NO_PORT && neighbor->heard)
		next = choose_ordinal(&group, neighbor);
	if (next != ours)
		move(&group, neighbor, ours, next);
	if (next != FTR_NO_PORT)
		ftr_port_update(gen, group.ports[next]);
	return first;
}
