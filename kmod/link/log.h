/* SPDX-License-Identifier: GPL-2.0-only */
/* Changes of ports in the kernel's log. */
#ifndef FTR_LINK_LOG_H
#define FTR_LINK_LOG_H

#include "link/types.h"

void ftr_log_init(struct ftr_instance *ftr);

/* Logs the present state of @port, within the node's rate limit. Needs port_lock. */
void ftr_log_port(const struct ftr_generation *gen, u16 port);

#endif
