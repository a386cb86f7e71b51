/* SPDX-License-Identifier: GPL-2.0-only */
/* This runs independent jobs on several threads, and shows progress on a terminal. */
#ifndef BASE_PARALLEL_H
#define BASE_PARALLEL_H

#include "core/env.h"

#define MAX_THREADS 256

/* Returns the number of CPUs that this process may run on, up to MAX_THREADS. */
unsigned int parallel_cores(void);

/*
 * Calls @run once for each job from 0 to @jobs - 1. Threads are numbered from 0 to @threads - 1,
 * and each runs its jobs in ascending order. @title starts the progress line; if it is NULL, no
 * progress is shown.
 */
void parallel_run(const char *title, unsigned int threads, size_t jobs,
		  void (*run)(void *context, unsigned int thread, size_t job), void *context);

#endif
