// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/output.h"

static int fail_write(struct output *output)
{
	int error = errno ?: EIO;

	output_abandon(output);
	return fail(status_of_errno(error), "cannot write %s: %s", output->path, strerror(error));
}

/*
 * The temporary file is in the target's directory, so that rename() works. Its name does not
 * include the target's, which may already be as long as the file system allows.
 */
static char *temporary_name(const char *target)
{
	char *copy = xstrdup(target);
	char *name = xasprintf("%s/.ftroute-%d.tmp", dirname(copy), getpid());

	free(copy);
	return name;
}

/* Prefer O_TMPFILE, because an unnamed file leaves nothing behind if the process is killed. */
static int open_temporary(struct output *output)
{
	char *copy = xstrdup(output->target);
	int fd = -1;

	if (!access("/proc/self/fd", X_OK))
		fd = open(dirname(copy), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
	free(copy);
	if (fd >= 0)
		return fd;
	copy = temporary_name(output->target);
	fd = open(copy, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
	if (fd >= 0)
		output->temporary = copy;
	else
		free(copy);
	return fd;
}

int output_open(struct output *output, const char *path)
{
	struct stat old;
	bool exists = !stat(path, &old);
	int fd;

	if (!strcmp(path, "-")) {
		*output = (struct output){ .path = "standard output", .file = stdout };
		return 0;
	}
	*output = (struct output){ .path = path };
	if (exists && !S_ISREG(old.st_mode)) {
		output->file = fopen(path, "we");
		return output->file ? 0 : fail_write(output);
	}
	output->target = realpath(path, NULL) ?: xstrdup(path);
	fd = open_temporary(output);
	if (fd < 0)
		return fail_write(output);
	output->file = fdopen(fd, "w");
	if (!output->file) {
		close(fd);
		return fail_write(output);
	}
	if (exists && fchmod(fd, old.st_mode & 0777))
		return fail_write(output);
	return 0;
}

static int link_temporary(struct output *output)
{
	char *name = temporary_name(output->target);
	char self[32];

	snprintf(self, sizeof(self), "/proc/self/fd/%d", fileno(output->file));
	if (linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW)) {
		free(name);
		return -1;
	}
	output->temporary = name;
	return 0;
}

int output_commit(struct output *output)
{
	if (fflush(output->file) || ferror(output->file))
		return fail_write(output);
	if (output->target) {
		if (fsync(fileno(output->file)) || (!output->temporary && link_temporary(output)) ||
		    rename(output->temporary, output->target))
			return fail_write(output);
		free(output->temporary);
		output->temporary = NULL;
	}
	output_abandon(output);
	return 0;
}

void output_abandon(struct output *output)
{
	if (output->file && output->file != stdout)
		fclose(output->file);
	if (output->temporary)
		unlink(output->temporary);
	free(output->temporary);
	free(output->target);
	*output = (struct output){ .path = output->path };
}
