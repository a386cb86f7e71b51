/* SPDX-License-Identifier: GPL-2.0-only */
/* The timer that sends hellos and counts the missing ones. */
#ifndef FTR_LINK_HELLO_TIMER_H
#define FTR_LINK_HELLO_TIMER_H

#include "node/instance.h"

#define FTR_HELLO_INTERVAL_MS	100
#define FTR_HELLO_MULTIPLIER	3

void ftr_hello_timer_init(struct ftr_instance *ftr);

/* Starts the timer, or changes its pace. Needs RTNL. */
void ftr_hello_timer_start(struct ftr_instance *ftr, unsigned int interval,
			   unsigned int multiplier);
void ftr_hello_timer_stop(struct ftr_instance *ftr);

#endif
