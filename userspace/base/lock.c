// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/error.h"
#include "base/lock.h"

/* A holder cannot be asked who it is between its bind() and its listen(). */
#define TRIES		100
#define RETRY_MS	20

#define QUIET_MS	5000	/* a longer wait is explained */

struct lock_name {
	struct sockaddr_un address;
	socklen_t len;
};

/* It never blocks, or a holder with a full backlog could stop connect() for good. */
static int open_socket(void)
{
	return socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

/* False, at once, if the holder is not known to be one to wait for. */
static bool await_holder(const struct lock_name *name)
{
	struct pollfd watch = { .fd = open_socket(), .events = POLLIN };
	struct ucred holder;
	socklen_t len = sizeof(holder);
	bool trusted;

	if (watch.fd < 0)
		return false;
	trusted = !connect(watch.fd, (const struct sockaddr *)&name->address, name->len) &&
		  !getsockopt(watch.fd, SOL_SOCKET, SO_PEERCRED, &holder, &len) &&
		  (!holder.uid || holder.uid == geteuid());
	/* The holder never accepts the connection, which is reset when it lets go. */
	if (trusted && !poll(&watch, 1, QUIET_MS)) {
		warning("waiting for process %d to finish its change", holder.pid);
		poll(&watch, 1, -1);
	}
	close(watch.fd);
	return trusted;
}

/* Returns 0 or an errno. */
static int claim(int fd, const struct lock_name *name)
{
	unsigned int tries = 0;

	while (bind(fd, (const struct sockaddr *)&name->address, name->len)) {
		if (errno != EADDRINUSE || ++tries == TRIES)
			return errno;
		if (await_holder(name))
			tries = 0;
		else
			poll(NULL, 0, RETRY_MS);
	}
	return listen(fd, SOMAXCONN) ? errno : 0;
}

int lock_take(const char *name)
{
	struct lock_name lock = { .address.sun_family = AF_UNIX };
	char *path = lock.address.sun_path + 1;	/* a zero byte first makes it abstract */
	int fd, error;

	snprintf(path, sizeof(lock.address.sun_path) - 1, "%s", name);
	lock.len = offsetof(struct sockaddr_un, sun_path) + 1 + strlen(path);
	fd = open_socket();
	error = fd < 0 ? errno : claim(fd, &lock);
	if (!error)
		return fd;
	warning("going on without the lock @%s: %s", name,
		error == EADDRINUSE ? "another user or program has it" : strerror(error));
	if (fd >= 0)
		close(fd);
	return -1;
}
