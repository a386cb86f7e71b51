// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <sched.h>
#include <stdio.h>
#include <sys/mount.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "lab/system/netns.h"

#define OWN_NAMESPACE "/proc/thread-self/ns/net"

struct netns_path {
	char text[PATH_MAX];
};

static struct netns_path path_of(const char *name)
{
	struct netns_path path;

	snprintf(path.text, sizeof(path.text), NETNS_DIRECTORY "/%s", name);
	return path;
}

static int refuse(const char *verb, const char *name)
{
	return fail(STATUS_SYSTEM, "cannot %s the network namespace %s: %s%s", verb, name,
		    strerror(errno), errno == EPERM || errno == EACCES ? "; run as root" : "");
}

bool netns_exists(const char *name)
{
	struct statfs about;

	return !statfs(path_of(name).text, &about) && about.f_type == NSFS_MAGIC;
}

/* A shared mount, so that a namespace comes and goes in every mount namespace at once. */
static int share_directory(void)
{
	if (mkdir(NETNS_DIRECTORY, 0755) && errno != EEXIST)
		return -1;
	if (!mount("", NETNS_DIRECTORY, "none", MS_SHARED | MS_REC, NULL))
		return 0;
	if (errno != EINVAL ||
	    mount(NETNS_DIRECTORY, NETNS_DIRECTORY, "none", MS_BIND | MS_REC, NULL))
		return -1;
	return mount("", NETNS_DIRECTORY, "none", MS_SHARED | MS_REC, NULL);
}

static int open_own(int *own)
{
	*own = open(OWN_NAMESPACE, O_RDONLY | O_CLOEXEC);
	return *own < 0 ? refuse("open", "of this process") : 0;
}

static int return_to(int own, int status)
{
	if (setns(own, CLONE_NEWNET) && !status)
		status = refuse("return to", "of this process");
	close(own);
	return status;
}

int netns_create(const char *name)
{
	struct netns_path path = path_of(name);
	int own, status;

	if (share_directory() || (mknod(path.text, S_IFREG, 0) && errno != EEXIST))
		return refuse("create", name);
	status = open_own(&own);
	if (status)
		return status;
	if (unshare(CLONE_NEWNET) || mount(OWN_NAMESPACE, path.text, "none", MS_BIND, NULL))
		status = refuse("create", name);
	return return_to(own, status);
}

int netns_delete(const char *name)
{
	struct netns_path path = path_of(name);

	if (umount2(path.text, MNT_DETACH) && errno != EINVAL && errno != ENOENT)
		return refuse("delete", name);
	return unlink(path.text) && errno != ENOENT ? refuse("delete", name) : 0;
}

int netns_open(const char *name, int *fd)
{
	*fd = open(path_of(name).text, O_RDONLY | O_CLOEXEC);
	return *fd < 0 ? refuse("open", name) : 0;
}

int netns_enter(const char *name)
{
	int fd, status = netns_open(name, &fd);

	if (status)
		return status;
	if (setns(fd, CLONE_NEWNET))
		status = refuse("enter", name);
	close(fd);
	return status;
}

int netns_visit(const char *name, int (*visit)(void *context), void *context)
{
	int own, status;

	if (!name)
		return visit(context);
	status = open_own(&own);
	return status ?: return_to(own, netns_enter(name) ?: visit(context));
}

struct socket_request {
	int family;
	int type;
	int fd;
};

static int make_socket(void *context)
{
	struct socket_request *order = context;

	order->fd = socket(order->family, order->type | SOCK_CLOEXEC, 0);
	return order->fd < 0 ? fail(STATUS_SYSTEM, "cannot open a socket: %s", strerror(errno)) : 0;
}

int netns_socket(const char *name, int family, int type, int *fd)
{
	struct socket_request order = { family, type, -1 };
	int status = netns_visit(name, make_socket, &order);

	*fd = order.fd;
	return status;
}
