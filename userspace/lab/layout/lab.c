// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "lab/layout/lab.h"

#define MAX_NAME 32
#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"

const struct flag lab_flags[] = {
	LAB_FLAG,
	{}
};

static int refuse(const struct lab *lab)
{
	return fail(STATUS_SYSTEM, "cannot use %s: %s%s", lab->directory, strerror(errno),
		    errno == EACCES || errno == EPERM ? "; a lab needs root" : "");
}

static int make_directory(struct lab *lab)
{
	/* Removing the last lab also removes the parent directory, which can race with this. */
	do {
		if (mkdir(LABS_DIRECTORY, 0755) && errno != EEXIST)
			return refuse(lab);
		lab->fresh = !mkdir(lab->directory, 0700);
	} while (!lab->fresh && errno == ENOENT);
	return lab->fresh || errno == EEXIST ? 0 : refuse(lab);
}

/* Leaves the lock at -1 if there is no directory. */
static int take_lock(struct lab *lab, enum lab_access access)
{
	for (;;) {
		int status = access == LAB_CREATE ? make_directory(lab) : 0;
		struct stat locked, named;

		if (status)
			return status;
		lab->lock = open(lab->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
		if (lab->lock < 0 && errno != ENOENT)
			return refuse(lab);
		if (lab->lock < 0 && access != LAB_CREATE)
			return 0;
		if (lab->lock < 0)
			continue;
		if (flock(lab->lock, access == LAB_USE ? LOCK_SH : LOCK_EX) ||
		    fstat(lab->lock, &locked))
			return refuse(lab);
		if (!stat(lab->directory, &named) && named.st_ino == locked.st_ino)
			return 0;
		/* The previous owner of the lock has removed the lab. */
		lab_unlock(lab);
	}
}

int lab_open(struct lab *lab, const char *name, enum lab_access access)
{
	size_t len = strlen(name);
	int status;

	*lab = (struct lab){ .name = name, .lock = -1 };
	if (!len || len > MAX_NAME || strspn(name, NAME_CHARACTERS) != len)
		return fail(STATUS_INPUT,
			    "a lab's name is 1 to %d letters, digits, _ and -, not '%s'",
			    MAX_NAME, name);
	lab->directory = xasprintf(LABS_DIRECTORY "/%s", name);
	lab->current = xasprintf("%s/current", lab->directory);
	lab->next = xasprintf("%s/next", lab->directory);
	lab->hosts = xasprintf("%s/hosts", lab->directory);
	lab->prefix = xasprintf("ftr.%s.", name);
	status = take_lock(lab, access);
	if (status || access == LAB_CREATE || access == LAB_REMOVE)
		return status;
	if (lab->lock < 0)
		return fail(STATUS_INPUT, "no lab '%s' is up; 'ftroute lab up TOPOLOGY' starts one",
			    name);
	if (!layout_saved(lab->current))
		return fail(STATUS_INPUT,
			    "lab '%s' was cut short; 'lab up' or 'lab down' clears it",
			    name);
	return layout_load(&lab->layout, lab->current);
}

void lab_unlock(struct lab *lab)
{
	if (lab->lock >= 0)
		close(lab->lock);
	lab->lock = -1;
}

void lab_close(struct lab *lab)
{
	layout_free(&lab->layout);
	lab_unlock(lab);
	free(lab->directory);
	free(lab->current);
	free(lab->next);
	free(lab->hosts);
	free(lab->prefix);
}

int lab_command(const struct args *args, enum lab_access access,
		int (*command)(struct lab *lab, const struct args *args))
{
	const char *variable = getenv(LAB_VARIABLE);
	const char *name = variable && *variable ? variable : "default";
	struct lab lab;
	int status;

	status = lab_open(&lab, args_text(args, "--lab") ?: name, access) ?: command(&lab, args);
	lab_close(&lab);
	return status;
}
