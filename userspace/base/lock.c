// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/error.h"
#include "base/lock.h"

static int wait_for_lock(int fd)
{
	if (!flock(fd, LOCK_EX | LOCK_NB))
		return 0;
	if (errno != EWOULDBLOCK)
		return -1;
	warning("waiting for another ftroute command to finish its change");
	return TEMP_FAILURE_RETRY(flock(fd, LOCK_EX));
}

int lock_take(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd >= 0 && !wait_for_lock(fd))
		return fd;
	if (errno != EACCES)
		warning("going on without the lock on %s: %s", path, strerror(errno));
	if (fd >= 0)
		close(fd);
	return -1;
}
