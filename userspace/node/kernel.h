/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A connection to the module and to the routing tables. It acts for good in the
 * network namespace of the thread that opened it, and serves one thread at a time.
 */
#ifndef NODE_KERNEL_H
#define NODE_KERNEL_H

#include "base/error.h"

struct kernel {
	struct nl_sock *generic;
	struct nl_sock *route;
	int family;
	bool locked;
	int lock;	/* if so; see kernel_open_locked() */
};

/* Without the module this is STATUS_SYSTEM, and says what to do. On failure nothing is open. */
int kernel_open(struct kernel *kernel);

/*
 * Also waits for the namespace's lock, and holds it until kernel_close(). It guards the
 * generations, their avoided links, and the addresses and routes that follow from them:
 * the module orders single requests, but a change takes many.
 */
int kernel_open_locked(struct kernel *kernel);

void kernel_close(struct kernel *kernel);

#endif
