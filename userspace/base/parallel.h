/* SPDX-License-Identifier: GPL-2.0-only */
/* Independent jobs on all cores, with progress on a terminal. */
#ifndef BASE_PARALLEL_H
#define BASE_PARALLEL_H

#include "core/env.h"

#define MAX_THREADS 256

/* The cores that this process may run on. */
unsigned int parallel_cores(void);

/*
 * Calls @run once for each job below @jobs. Each thread, numbered below
 * @threads, meets its jobs in rising order. @title, if any, heads the progress
 * line.
 */
void parallel_run(const char *title, unsigned int threads, size_t jobs,
		  void (*run)(void *context, unsigned int thread, size_t job), void *context);

#endif
