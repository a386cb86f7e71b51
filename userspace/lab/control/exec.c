// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <unistd.h>

#include "lab/control/exec.h"
#include "lab/layout/hosts.h"
#include "lab/system/netns.h"

#define STATUS_NOT_RUNNABLE	126
#define STATUS_NOT_FOUND	127

static int refuse(const char *what)
{
	return fail(STATUS_SYSTEM, "cannot %s: %s", what, strerror(errno));
}

static int isolate(const struct lab *lab, const char *host)
{
	if (unshare(CLONE_NEWNS | CLONE_NEWUTS) || mount("", "/", "none", MS_SLAVE | MS_REC, NULL))
		return refuse("make private mounts");
	if (sethostname(host, strlen(host)))
		return refuse("set the host name");
	if (mount(lab->hosts, "/etc/hosts", "none", MS_BIND, NULL))
		return refuse("mount the lab's hosts file on /etc/hosts");
	/* The machine's name cache knows nothing of the lab. */
	if (mount("none", "/run/nscd", "tmpfs", MS_RDONLY, NULL) && errno != ENOENT)
		return refuse("hide /run/nscd");
	/* A sysfs shows the interfaces of the namespace that mounted it. */
	umount2("/sys", MNT_DETACH);
	return mount(host, "/sys", "sysfs", 0, NULL) ? refuse("mount /sys") : 0;
}

int lab_exec(const struct lab *lab, u32 node, char **argv)
{
	const struct site *site = &lab->layout.sites[node];
	int status = netns_enter(site->netns) ?: isolate(lab, site->host);

	if (status)
		return status;
	if (setenv(LAB_VARIABLE, lab->name, 1))
		return refuse("set " LAB_VARIABLE);
	hosts_translate(&lab->layout, argv);
	/* main() ignores it, and a program would inherit that. */
	signal(SIGXFSZ, SIG_DFL);
	execvp(argv[0], argv);
	status = errno == ENOENT ? STATUS_NOT_FOUND : STATUS_NOT_RUNNABLE;
	return fail(status, "cannot run %s: %s", argv[0], strerror(errno));
}
