/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A connection to the module and to the routing tables. It always acts in the network namespace
 * of the thread that opened it. Only one thread may use it at a time.
 */
#ifndef NODE_KERNEL_H
#define NODE_KERNEL_H

#include "base/error.h"

struct kernel {
	struct nl_sock *generic;
	struct nl_sock *route;
	int family;
	bool locked;
	int lock;	/* the descriptor that holds the lock, if @locked */
};

/* Fails with STATUS_SYSTEM if the module is not loaded. After a failure nothing is open. */
int kernel_open(struct kernel *kernel);

/*
 * Also waits for the namespace's lock, and holds it until kernel_close(). The lock guards
 * the generations, their avoided links, and the addresses and routes that follow from them. The
 * module serializes single requests, but one change consists of many.
 */
int kernel_open_locked(struct kernel *kernel);

void kernel_close(struct kernel *kernel);

#endif
