/* SPDX-License-Identifier: GPL-2.0-only */
/* Time series as an SVG picture, with the events marked. */
#ifndef LAB_RESULTS_PLOT_H
#define LAB_RESULTS_PLOT_H

#include "lab/results/series.h"

#define PLOT_MAX_RUNS 8

/* Draws @count runs, from 1 to PLOT_MAX_RUNS, over each other. */
void plot_write(const struct series *runs, unsigned int count, FILE *file);

#endif
