// SPDX-License-Identifier: GPL-2.0-only
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/parallel.h"

#define PROGRESS_MS 200

struct pool {
	void (*run)(void *context, unsigned int thread, size_t job);
	void *context;
	const char *title;
	size_t jobs;
	size_t next;	/* Workers claim jobs by incrementing this atomically. */
};

struct worker {
	struct pool *pool;
	unsigned int index;
	pthread_t thread;
};

unsigned int parallel_cores(void)
{
	cpu_set_t set;

	if (sched_getaffinity(0, sizeof(set), &set))
		return 1;
	return min_t(unsigned int, CPU_COUNT(&set), MAX_THREADS);
}

static void *work(void *argument)
{
	struct worker *worker = argument;
	struct pool *pool = worker->pool;
	bool shows = !worker->index && pool->title && isatty(STDERR_FILENO), shown = false;
	u64 due = clock_now() + PROGRESS_MS * MILLISECOND;
	size_t job;

	while ((job = __atomic_fetch_add(&pool->next, 1, __ATOMIC_RELAXED)) < pool->jobs) {
		pool->run(pool->context, worker->index, job);
		if (shows && clock_now() >= due) {
			fprintf(stderr, "\r%s: %zu of %zu\033[K", pool->title, job + 1, pool->jobs);
			due = clock_now() + PROGRESS_MS * MILLISECOND;
			shown = true;
		}
	}
	if (shown)
		fputs("\r\033[K", stderr);
	return NULL;
}

void parallel_run(const char *title, unsigned int threads, size_t jobs,
		  void (*run)(void *context, unsigned int thread, size_t job), void *context)
{
	struct pool pool = { .run = run, .context = context, .title = title, .jobs = jobs };
	struct worker workers[MAX_THREADS] = { { .pool = &pool } };
	unsigned int started;

	/* If a thread cannot be created, the threads that did start run all the jobs. */
	for (started = 1; started < threads && started < jobs; started++) {
		workers[started] = (struct worker){ .pool = &pool, .index = started };
		if (pthread_create(&workers[started].thread, NULL, work, &workers[started]))
			break;
	}
	work(&workers[0]);
	while (--started)
		pthread_join(workers[started].thread, NULL);
}
