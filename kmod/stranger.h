/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A node heard where no port expects it. On a shared bridge that is normal; where
 * nobody else is heard, it is a cable in the wrong place. Both need port_lock.
 */
#ifndef FTR_STRANGER_H
#define FTR_STRANGER_H

#include "core/reader.h"
#include "hello.h"

void ftr_stranger_heard(struct ftr_interface *interface, const struct ftr_heard *heard,
			struct ftr_bytes name);
void ftr_stranger_forget(struct ftr_interface *interface);

#endif
