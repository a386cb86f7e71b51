/* SPDX-License-Identifier: GPL-2.0-only */
/* Events, to the netlink group and the tracepoints. The locks are those of describe.h. */
#ifndef FTR_NOTIFY_H
#define FTR_NOTIFY_H

#include "generation.h"

void ftr_notify_generation(const struct ftr_generation *gen);
void ftr_notify_port(const struct ftr_generation *gen, u16 port);

/* @holds is false if the link is forgotten or allowed. */
void ftr_notify_fault(const struct ftr_generation *gen, const struct ftr_fault_info *fault,
		      bool holds);

/* Returns once no event can be on its way to the family, nor ever will be. */
void ftr_notify_stop(void);

#endif
