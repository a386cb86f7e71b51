/* SPDX-License-Identifier: GPL-2.0-only */
/* The timer at whose ticks hellos are sent and missing ones are counted. */
#ifndef FTR_LINK_HELLO_TIMER_H
#define FTR_LINK_HELLO_TIMER_H

#include "node/instance.h"

#define FTR_HELLO_INTERVAL_MS	100
#define FTR_HELLO_MULTIPLIER	3

void ftr_hello_timer_init(struct ftr_instance *ftr);

/* Starts the timer, or changes its interval and whether neighbours are polled. Needs RTNL. */
void ftr_hello_timer_start(struct ftr_instance *ftr, unsigned int interval, unsigned int multiplier,
			   bool polls);

/* Stops the timer and the tasks for good. The instance must have no interface left. */
void ftr_hello_timer_stop(struct ftr_instance *ftr);

#endif
