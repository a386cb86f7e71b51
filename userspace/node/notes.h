/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading back the FIB that `load` left with a generation. */
#ifndef NODE_NOTES_H
#define NODE_NOTES_H

#include "node/fib.h"
#include "node/kernel.h"

/* Call fib_free() in any case. */
int kernel_fib(struct kernel *kernel, u64 fingerprint, struct fib *fib);

/*
 * The name of a node that is not in the directory, from the NET file that was loaded. If
 * that has gone, "#" and its number. free() it.
 */
char *kernel_node_name(struct kernel *kernel, u64 fingerprint, u32 node);

#endif
