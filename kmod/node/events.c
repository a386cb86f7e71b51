// SPDX-License-Identifier: GPL-2.0-only
#include "node/events.h"
#include "node/tracepoints.h"

/* Written under RTNL. Every event is announced under RTNL or with bottom halves off. */
static const struct ftr_listener __rcu *current_listener;

void ftr_events_listen(const struct ftr_listener *listener)
{
	rtnl_lock();
	rcu_assign_pointer(current_listener, listener);
	synchronize_net();
	rtnl_unlock();
}

static const struct ftr_listener *get_listener(void)
{
	return rcu_dereference_bh_check(current_listener, lockdep_rtnl_is_held());
}

void ftr_event_generation(const struct ftr_generation *gen)
{
	const struct ftr_listener *listener = get_listener();

	if (listener)
		listener->generation(gen);
}

void ftr_event_port(const struct ftr_generation *gen, u16 port, enum ftroute_state state)
{
	const struct ftr_listener *listener = get_listener();

	trace_ftroute_port(gen, port, state);
	if (listener)
		listener->port(gen, port);
}

void ftr_event_fault(const struct ftr_generation *gen, const struct ftr_fault_info *fault,
		     enum ftroute_fault_state state)
{
	const struct ftr_listener *listener = get_listener();

	trace_ftroute_fault(gen, fault->link, state);
	if (listener)
		listener->fault(gen, fault, state);
}

void ftr_event_trace(const struct ftr_generation *gen, const void *payload, unsigned int len,
		     enum ftroute_outcome outcome)
{
	const struct ftr_listener *listener = get_listener();

	if (listener)
		listener->trace(gen, payload, len, outcome);
}
