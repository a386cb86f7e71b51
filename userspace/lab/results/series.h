/* SPDX-License-Identifier: GPL-2.0-only */
/* A run's time series as CSV, and the part of such a file that a plot shows. */
#ifndef LAB_RESULTS_SERIES_H
#define LAB_RESULTS_SERIES_H

#include "lab/scenario/play.h"

/* The run must have recorded its series. */
void series_write(const struct run *run, FILE *file);

/* All streams together, in one interval. */
struct reading {
	double time;		/* in seconds */
	double sent;
	double lost;
	double latency;		/* the highest, in milliseconds; NAN if no packet arrived */
	double goodput;		/* of TCP, in Mbit/s */
	char *event;		/* or NULL */
};

struct series {
	char *title;		/* the router's name, at first */
	struct reading *readings;
	u32 count;
	bool udp;		/* it has streams of these protocols */
	bool tcp;
};

/* Changes @bytes. @name is for messages. Call series_free() in any case. */
int series_read(struct series *series, struct buffer *bytes, const char *name);
void series_free(struct series *series);

#endif
