// SPDX-License-Identifier: GPL-2.0-only
#include "link/discovery.h"
#include "link/goodbye.h"
#include "link/interface.h"
#include "link/neighbor.h"
#include "link/port.h"
#include "link/task.h"
#include "node/counters.h"

/*
 * A node is heard where no port expects it. On a shared bridge that is normal.
 * If nobody else is heard there, a cable is in the wrong place.
 */
static void note_unexpected(struct ftr_interface *interface, const struct ftr_heard *heard)
{
	if (!interface->unexpected_len && !interface->heard)
		ftr_interface_set_miswired(interface, true);
	memcpy(interface->unexpected, heard->name.data, heard->name.len);
	interface->unexpected_len = heard->name.len;
	interface->unexpected_key = heard->key;
	interface->unexpected_until =
		jiffies + msecs_to_jiffies(FTR_SEARCH_TICKS * heard->timeout_ms);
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
		if (interface->unexpected_key == heard->key)
			interface->unexpected_len = 0;
		ftr_interface_set_miswired(interface, false);
		ftr_neighbor_heard(interface, heard);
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
