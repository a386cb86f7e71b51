// SPDX-License-Identifier: GPL-2.0-only
#include "port.h"
#include "stranger.h"

void ftr_stranger_heard(struct ftr_interface *interface, const struct ftr_heard *heard,
			struct ftr_bytes name)
{
	bool first = !interface->stranger_len;

	memcpy(interface->stranger, name.data, name.len);
	interface->stranger_len = name.len;
	interface->stranger_key = heard->key;
	interface->stranger_until =
		jiffies + msecs_to_jiffies(FTR_SEARCH_TICKS * heard->patience_ms);
	if (first && !interface->heard) {
		interface->miswired = true;
		ftr_ports_update_all(interface->ftr);
	}
}

void ftr_stranger_forget(struct ftr_interface *interface)
{
	bool was_miswired = interface->miswired;

	interface->stranger_len = 0;
	interface->miswired = false;
	if (was_miswired)
		ftr_ports_update_all(interface->ftr);
}
