/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Events that users can watch. The lower layers announce them here, without
 * knowing that the listener is the netlink family.
 */
#ifndef FTR_NODE_EVENTS_H
#define FTR_NODE_EVENTS_H

#include "node/generation.h"

struct ftr_listener {
	/* Called under RTNL. */
	void (*generation)(const struct ftr_generation *gen);
	/* Called under port_lock. */
	void (*port)(const struct ftr_generation *gen, u16 port);
	/* Called under source_lock for a learned fault, and under RTNL for an avoided link. */
	void (*fault)(const struct ftr_generation *gen, const struct ftr_fault_info *fault,
		      enum ftroute_fault_state state);
	/* @payload is a struct ftr_trace that came from the network, so it must be validated. */
	void (*trace)(const struct ftr_generation *gen, const void *payload, unsigned int len,
		      enum ftroute_outcome outcome);
};

/* Replaces the listener, which may be NULL. Once this returns, the old one is not called again. */
void ftr_events_listen(const struct ftr_listener *listener);

void ftr_event_generation(const struct ftr_generation *gen);
void ftr_event_port(const struct ftr_generation *gen, u16 port, enum ftroute_state state);
void ftr_event_fault(const struct ftr_generation *gen, const struct ftr_fault_info *fault,
		     enum ftroute_fault_state state);
void ftr_event_trace(const struct ftr_generation *gen, const void *payload, unsigned int len,
		     enum ftroute_outcome outcome);

#endif
