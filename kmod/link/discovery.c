// SPDX-License-Identifier: GPL-2.0-only
#include "link/discovery.h"
#include "link/interface.h"
#include "link/neighbor.h"
#include "link/port.h"
#include "node/counters.h"

#define FTR_SEARCH_TICKS	10	/* between hellos to all, where no neighbour is missing */

/*
 * A node is heard where no port expects it. On a shared bridge that is normal.
 * If nobody else is heard there, a cable is in the wrong place.
 */
static void note_unexpected(struct ftr_interface *interface, const struct ftr_heard *heard)
{
	bool first = !interface->unexpected_len;

	memcpy(interface->unexpected, heard->name.data, heard->name.len);
	interface->unexpected_len = heard->name.len;
	interface->unexpected_key = heard->key;
	interface->unexpected_until =
		jiffies + msecs_to_jiffies(FTR_SEARCH_TICKS * heard->timeout_ms);
	if (first && !interface->heard) {
		interface->miswired = true;
		ftr_neighbors_update(interface->ftr);
	}
}

static void forget_unexpected(struct ftr_interface *interface)
{
	bool was_miswired = interface->miswired;

	interface->unexpected_len = 0;
	interface->miswired = false;
	if (was_miswired)
		ftr_neighbors_update(interface->ftr);
}

void ftr_discovery_tick(struct ftr_interface *interface)
{
	if (interface->unexpected_len && time_after(jiffies, interface->unexpected_until))
		forget_unexpected(interface);
	if (interface->heard < max(interface->neighbors, 1U) ||
	    !(interface->ftr->hello_ticks % FTR_SEARCH_TICKS))
		ftr_hello_all(interface);
}

static void handle_hello(struct ftr_interface *interface, struct ftr_heard *heard)
{
	const struct ftr_generation *gen = ftr_any_generation(interface->ftr);
	u32 flags = heard->link.flags;

	/* Two interfaces on one bridge hear each other. */
	if (!gen || heard->key == gen->table->key)
		return;
	heard->addressed = flags & FTR_HELLO_ADDRESSED && heard->to_key == gen->table->key &&
			   heard->to_session == interface->session;
	ftr_interface_check_carrier(interface);
	if (interface->state != FTROUTE_STATE_UP) {
		if (heard->goodbye || (heard->addressed && !(flags & FTR_HELLO_HEARD)))
			ftr_goodbye_answered(interface);
	} else if (ftr_ports_expect(interface, heard->key)) {
		ftr_neighbor_heard(interface, heard);
		if (interface->unexpected_len && interface->unexpected_key == heard->key)
			forget_unexpected(interface);
	} else if (!heard->goodbye) {
		note_unexpected(interface, heard);
	}
}

void ftr_discovery_receive(struct ftr_interface *interface, struct sk_buff *skb)
{
	struct ftr_instance *ftr = interface->ftr;
	struct ftr_heard heard;

	if (!ftr_hello_parse(interface, skb, &heard)) {
		ftr_drop(ftr, skb, FTR_C_DROP_BAD_HELLO);
		return;
	}
	ftr_count(ftr, FTR_C_HELLOS_RECEIVED);
	ftr_ports_lock(ftr);
	handle_hello(interface, &heard);
	ftr_ports_unlock(ftr);
	consume_skb(skb);
}
