// SPDX-License-Identifier: GPL-2.0-only
#include "control/avoid.h"
#include "control/generations.h"
#include "control/offers.h"
#include "control/parse.h"
#include "datapath/slowpath.h"
#include "link/hello_timer.h"
#include "link/install.h"
#include "node/events.h"
#include "node/extack.h"

/* Gives ftr0 the MTU and headroom of the generation that it sends with. */
static void fit_device(struct ftr_instance *ftr, const struct ftr_generation *gen)
{
	unsigned int mtu = ftr_inner_mtu(&gen->table->params);
	struct net_device *dev = ftr->dev;
	/* An MTU that the operator has lowered stays, for as long as it fits. */
	bool lowered = dev->mtu < dev->max_mtu;

	ASSERT_RTNL();
	WRITE_ONCE(dev->needed_headroom, gen->table->params.header_bytes + ETH_HLEN);
	dev->max_mtu = mtu;
	if (!lowered || dev->mtu > mtu)
		dev_set_mtu(dev, mtu);
}

static void set_state(struct ftr_generation *gen, enum ftroute_generation_state state)
{
	ASSERT_RTNL();
	gen->state = state;
	ftr_net(dev_net(gen->ftr->dev))->changes++;
	ftr_event_generation(gen);
}

void ftr_control_activate(struct ftr_generation *gen, enum ftroute_generation_state demoted)
{
	struct ftr_instance *ftr = gen->ftr;
	struct ftr_generation *was = ftr_active(ftr);

	if (was == gen)
		return;
	fit_device(ftr, gen);
	rcu_assign_pointer(ftr->active, gen);
	if (was)
		set_state(was, demoted);
	set_state(gen, FTROUTE_GENERATION_STATE_ACTIVE);
}

/*
 * Frees a generation that has left its slot. Packet paths and timers find a
 * generation only through the slots and @active, and use it only while bottom
 * halves are off. The one exception is a held packet, which is on the
 * generation's own queue. After a grace period, therefore, nothing points to the
 * generation, or to the neighbours and interfaces that only it used.
 */
static void retire(struct ftr_generation *gen)
{
	struct ftr_instance *ftr = gen->ftr;

	synchronize_net();
	ftr_slowpath_retire(gen);
	ftr_generation_free(gen);
	ftr_interfaces_prune(ftr);
}

static unsigned int slot_of(const struct ftr_instance *ftr, const struct ftr_generation *gen)
{
	return ftr_slot(ftr, 0) == gen ? 0 : 1;
}

void ftr_control_remove(struct ftr_generation *gen)
{
	ftr_interfaces_install(gen->ftr, slot_of(gen->ftr, gen), NULL);
	set_state(gen, FTROUTE_GENERATION_STATE_UNLOADED);
	retire(gen);
}

/*
 * The device sends no more. The hello timer is stopped for good, since only
 * load starts it; the source timer cannot start once no generation is left.
 */
void ftr_control_stop(struct ftr_instance *ftr)
{
	struct ftr_generation *gen;

	ftr_interfaces_leave(ftr);
	ftr_for_each_generation(gen, ftr)
		ftr_control_remove(gen);
	ftr_interfaces_prune(ftr);
	ftr_hello_timer_stop(ftr);
	timer_delete_sync(&ftr->source_timer);
}

static const char *conflict(const struct ftr_instance *ftr, const struct ftr_generation *gen)
{
	struct ftr_generation *other;

	ftr_for_each_generation(other, ftr) {
		if (other->table->key != gen->table->key)
			return "another node is loaded here; unload it first";
		if (other->id != gen->id)
			continue;
		if (ftr_fingerprint(other) != ftr_fingerprint(gen))
			return "a loaded fingerprint is too alike; compile with another seed";
		if (!ftr_blob_equal(other->parts.table, gen->parts.table))
			return "a different table is loaded under this fingerprint";
	}
	return NULL;
}

/* The generation that a new one pushes out, or NULL if it takes a free slot. */
static struct ftr_generation *displaced(const struct ftr_instance *ftr, bool stage)
{
	struct ftr_generation *gen;

	if (!stage && !(ftr_slot(ftr, 0) && ftr_slot(ftr, 1)))
		return NULL;
	ftr_for_each_generation(gen, ftr)
		if (gen != ftr_active(ftr))
			return gen;
	return NULL;
}

/* @same is the loaded generation with the same fingerprint, or NULL. */
static int install(struct ftr_instance *ftr, struct ftr_load *load, struct ftr_generation *same,
		   struct netlink_ext_ack *extack)
{
	struct ftr_generation *old = same ?: displaced(ftr, load->stage), *gen = load->gen;
	int err = ftr_interfaces_add(ftr, gen, extack);

	if (err) {
		ftr_interfaces_prune(ftr);
		return err;
	}
	load->gen = NULL;
	load->changed = true;
	gen->ftr = ftr;
	if (same) {
		gen->loaded = same->loaded;
		gen->state = same->state;
		ftr_avoided_move(gen, same);
	}
	ftr_offers_prepare(gen);
	ftr_interfaces_install(ftr, slot_of(ftr, old), gen);
	ftr_net(dev_net(ftr->dev))->changes++;
	if (old && !same)
		set_state(old, FTROUTE_GENERATION_STATE_UNLOADED);
	if (old)
		retire(old);
	return 0;
}

static void set_timers(struct ftr_instance *ftr, struct ftr_load *load, bool first)
{
	unsigned int interval = load->hello_interval ?: ftr->hello_interval;
	unsigned int multiplier = load->hello_multiplier ?: ftr->hello_multiplier;
	bool polls = load->polls < 0 ? ftr->polls : load->polls;

	if (first || interval != ftr->hello_interval || multiplier != ftr->hello_multiplier ||
	    polls != ftr->polls) {
		ftr_hello_timer_start(ftr, interval, multiplier, polls);
		load->changed = true;
	}
}

static int load_into(struct ftr_instance *ftr, struct ftr_load *load,
		     struct netlink_ext_ack *extack)
{
	u64 fingerprint = ftr_fingerprint(load->gen);
	const char *problem = conflict(ftr, load->gen);
	struct ftr_generation *gen = ftr_generation_named(ftr, fingerprint);
	int err;

	if (problem)
		return ftr_refuse(extack, -EEXIST, problem);
	if (!gen || !ftr_generation_equal(gen, load->gen)) {
		err = install(ftr, load, gen, extack);
		if (err)
			return err;
		gen = ftr_generation_named(ftr, fingerprint);
	}
	if (gen == ftr_active(ftr) ||
	    (load->stage && gen->state == FTROUTE_GENERATION_STATE_STAGED))
		return 0;
	load->changed = true;
	if (!ftr_active(ftr))
		fit_device(ftr, gen);
	if (load->stage)
		set_state(gen, FTROUTE_GENERATION_STATE_STAGED);
	else
		ftr_control_activate(gen, FTROUTE_GENERATION_STATE_PREVIOUS);
	return 0;
}

int ftr_control_load(struct ftr_instance *ftr, struct ftr_load *load,
		     struct netlink_ext_ack *extack)
{
	bool first = !ftr_any_generation(ftr);
	int err = load_into(ftr, load, extack);

	if (!err)
		set_timers(ftr, load, first);
	return err;
}
