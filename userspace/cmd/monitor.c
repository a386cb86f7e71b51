// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/command.h"
#include "base/json.h"
#include "node/events.h"
#include "show/objects.h"
#include "show/words.h"

#define NANOSECONDS_PER_MS 1000000

static void print_json(const struct node_event *event, const struct timespec *now)
{
	json_t *details = event->port ? port_object(event->port, 0) :
			  event->fault ? fault_object(event->fault) :
			  event->generation ? generation_object(event->generation) : json_object();
	json_t *line = json_pack("{ss sf}", "event", event->port ? "port" : event->fault ? "fault" :
				 event->generation ? "generation" : "overrun",
				 "time", now->tv_sec + now->tv_nsec / 1e9);

	json_object_update_new(line, details);
	json_print_line(line);
}

static void print_port(const struct port_state *port)
{
	char *problem = port_problem(port, 0);

	printf("%016llx port to %s%s%s: %s", port->fingerprint, port->neighbor,
	       port->interface ? " on " : "", port->interface ?: "", port_state_name(port));
	if (problem)
		printf(" (%s)", problem);
	free(problem);
}

static void print_fault(const struct fault_state *fault)
{
	char *title = fault_title(fault);

	printf("%016llx fault %s: %s", fault->fingerprint, title, fault_state_name(fault->state));
	if (fault->state == FTROUTE_FAULT_STATE_LEARNED && fault->cause)
		printf(" (%s)", cause_name(fault->cause));
	free(title);
}

static void print_text(const struct node_event *event, const struct timespec *now)
{
	struct tm local;

	localtime_r(&now->tv_sec, &local);
	printf("%02d:%02d:%02d.%03ld ", local.tm_hour, local.tm_min, local.tm_sec,
	       now->tv_nsec / NANOSECONDS_PER_MS);
	if (event->port)
		print_port(event->port);
	else if (event->fault)
		print_fault(event->fault);
	else if (event->generation)
		printf("%016llx generation: %s", event->generation->fingerprint,
		       role_name(event->generation->role));
	else
		fputs("events came too fast, and some were lost", stdout);
	putchar('\n');
}

static int print_event(const struct node_event *event, void *args)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	if (args_has(args, "--json"))
		print_json(event, &now);
	else
		print_text(event, &now);
	if (fflush(stdout) || ferror(stdout))
		return fail(STATUS_SYSTEM, "cannot write to standard output: %s", strerror(errno));
	return 0;
}

static int run(const struct args *args)
{
	struct kernel kernel;
	int status = kernel_open(&kernel) ?: kernel_monitor(&kernel, print_event, (void *)args);

	kernel_close(&kernel);
	return status;
}

static const struct command monitor_command = {
	.name = "monitor",
	.group = GROUP_MODULE,
	.summary = "Print changes of ports, faults and generations as they happen",
	.details = "One line an event, until it is interrupted. It may start before the first load.",
	.example = "ftroute monitor --json | jq 'select(.event == \"port\")'",
	.flags = { json_flags },
	.run = run,
};
REGISTER_COMMAND(monitor_command);
