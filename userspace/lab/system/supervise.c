// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"
#include "lab/system/supervise.h"

/* Selects SIGCHLD and the fatal signals, except those that are ignored, as under nohup. */
static void choose_signals(sigset_t *signals)
{
	static const int fatal[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGALRM, SIGTERM };
	struct sigaction action;

	sigemptyset(signals);
	for (size_t i = 0; i < ARRAY_SIZE(fatal); i++)
		if (!sigaction(fatal[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(signals, fatal[i]);
	signal(SIGCHLD, SIG_DFL);
	sigaddset(signals, SIGCHLD);
}

static void be_child(pid_t parent, int (*work)(void *context), void *context)
{
	int status = STATUS_SYSTEM;

	if (!prctl(PR_SET_PDEATHSIG, SIGKILL) && getppid() == parent)
		status = work(context);
	if (status)
		fprintf(stderr, "ftroute: %s\n", error_message());
	exit(status);
}

/* Returns the child's status. A signal for us is left pending. */
static int await_child(pid_t child, const sigset_t *signals)
{
	int ending;

	while (waitpid(child, &ending, WNOHANG) != child) {
		int caught = sigwaitinfo(signals, NULL);

		if (caught < 0 || caught == SIGCHLD)
			continue;
		kill(child, SIGKILL);
		waitpid(child, NULL, 0);
		raise(caught);
		return fail(STATUS_SYSTEM, "interrupted");
	}
	if (WIFSIGNALED(ending))
		return fail(STATUS_SYSTEM, "the work was ended: %s", strsignal(WTERMSIG(ending)));
	error_clear();
	return WEXITSTATUS(ending);
}

int supervise(int (*work)(void *context), int (*undo)(void *context), void *context)
{
	pid_t parent = getpid(), child;
	sigset_t signals, before;
	int status;

	choose_signals(&signals);
	sigprocmask(SIG_BLOCK, &signals, &before);
	fflush(NULL);
	child = fork();
	if (!child)
		be_child(parent, work, context);
	status = child < 0 ? fail(STATUS_SYSTEM, "cannot fork: %s", strerror(errno)) :
			     await_child(child, &signals);
	if (status) {
		char *cause = xstrdup(error_message());

		if (undo(context))
			warning("cannot clean up: %s", error_message());
		error_set("%s", cause);
		free(cause);
	}
	sigprocmask(SIG_SETMASK, &before, NULL);
	return status;
}
