// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <glob.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "lab/routers/daemon.h"
#include "lab/system/netns.h"

#define DAEMON_PATH	"/usr/lib/frr:/usr/libexec/frr:/usr/sbin:/usr/local/sbin"
#define KILL_TIMEOUT	(60 * SECOND)
#define POLL_INTERVAL	(2 * MILLISECOND)

char *daemon_find(const char *name)
{
	char *list = xasprintf("%s:" DAEMON_PATH, getenv("PATH") ?: ""), *rest = list, *path = NULL;

	for (const char *directory; !path && (directory = strsep(&rest, ":"));) {
		path = xasprintf("%s/%s", directory, name);
		if (*directory != '/' || access(path, X_OK)) {
			free(path);
			path = NULL;
		}
	}
	free(list);
	return path;
}

static int open_file(const char *directory, const char *name, const char *suffix, int flags)
{
	char *path = xasprintf("%s/%s.%s", directory, name, suffix);
	int fd = open(path, flags | O_CLOEXEC, 0600);

	free(path);
	return fd;
}

/* Returns the process that has locked the file, or 0. */
static pid_t owner_of(int fd)
{
	struct flock lock = { .l_type = F_WRLCK };

	return fcntl(fd, F_GETLK, &lock) || lock.l_type == F_UNLCK ? 0 : lock.l_pid;
}

/* FRR also writes to /var/tmp, and removes nothing there when it is killed. */
static bool isolate(const char *directory)
{
	return !unshare(CLONE_NEWNS) && !mount("", "/", "none", MS_SLAVE | MS_REC, NULL) &&
	       !mount(directory, "/run", "none", MS_BIND, NULL) && !chdir("/run") &&
	       !mount("none", "/var/tmp", "tmpfs", 0, NULL);
}

/* Returns only on failure. All descriptors close at the exec but the lock and the standard ones. */
static void become_daemon(const char *directory, const char *netns, const char *const *argv)
{
	int log = open_file(directory, argv[0], "log", O_WRONLY | O_CREAT | O_APPEND);
	int lock = open_file(directory, argv[0], "lock", O_WRONLY | O_CREAT);
	int null = open("/dev/null", O_RDONLY | O_CLOEXEC);
	char *path = daemon_find(argv[0]);
	struct flock whole_file = { .l_type = F_WRLCK };
	sigset_t none;

	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	if (log < 0 || lock < 0 || null < 0 || dup2(null, STDIN_FILENO) < 0 ||
	    dup2(log, STDOUT_FILENO) < 0 || dup2(log, STDERR_FILENO) < 0)
		return;
	if (path && setsid() >= 0 && !close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC) &&
	    !fcntl(lock, F_SETFD, 0) && !fcntl(lock, F_SETLK, &whole_file) &&
	    !netns_enter(netns) && isolate(directory))
		execv(path, (char *const *)argv);
	dprintf(STDERR_FILENO, "cannot start: %s\n", strerror(path ? errno : ENOENT));
}

int daemon_start(const char *directory, const char *netns, const char *const *argv)
{
	int started[2];
	pid_t child;
	char none;

	if (pipe2(started, O_CLOEXEC))
		return fail(STATUS_SYSTEM, "cannot start %s: %s", argv[0], strerror(errno));
	child = fork();
	if (!child) {
		/* The second fork makes init the daemon's parent. */
		if (!fork())
			become_daemon(directory, netns, argv);
		_exit(0);
	}
	close(started[1]);
	/* The pipe ends at the exec, by which time the daemon has its lock. */
	if (child > 0 && !read(started[0], &none, 1))
		waitpid(child, NULL, 0);
	close(started[0]);
	return child < 0 ? fail(STATUS_SYSTEM, "cannot fork to start %s", argv[0]) : 0;
}

int daemon_check(const char *directory, const char *name)
{
	int fd = open_file(directory, name, "lock", O_RDONLY);
	bool alive = fd >= 0 && owner_of(fd);
	char tail[256] = "", *line;
	ssize_t len = 0;

	if (fd >= 0)
		close(fd);
	if (alive)
		return 0;
	fd = open_file(directory, name, "log", O_RDONLY);
	if (fd >= 0) {
		lseek(fd, 1 - (off_t)sizeof(tail), SEEK_END);
		len = read(fd, tail, sizeof(tail) - 1);
		close(fd);
	}
	if (len > 0 && tail[len - 1] == '\n')
		tail[len - 1] = '\0';
	line = strrchr(tail, '\n');
	return fail(STATUS_SYSTEM, "%s has exited, and its log ends: %s", name,
		    line ? line + 1 : tail);
}

static int kill_owner(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	u64 deadline = clock_now() + KILL_TIMEOUT;
	pid_t owner;

	if (fd < 0)
		return 0;
	owner = owner_of(fd);
	if (owner > 0)
		kill(owner, SIGKILL);
	for (; (owner = owner_of(fd)) && clock_now() < deadline; clock_sleep(POLL_INTERVAL))
		;
	close(fd);
	return owner ? fail(STATUS_SYSTEM, "cannot end process %d of %s", owner, path) : 0;
}

int daemon_kill_all(const char *pattern)
{
	char *locks = xasprintf("%s/*.lock", pattern);
	glob_t found = {};
	int status = 0;

	glob(locks, GLOB_NOSORT, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		status = kill_owner(found.gl_pathv[i]) ?: status;
	globfree(&found);
	free(locks);
	return status;
}
