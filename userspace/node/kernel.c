// SPDX-License-Identifier: GPL-2.0-only
#include <netlink/genl/ctrl.h>
#include <unistd.h>

#include "base/lock.h"
#include "ftroute.h"
#include "node/kernel.h"
#include "node/netlink.h"

static int find_family(struct kernel *kernel)
{
	kernel->family = genl_ctrl_resolve(kernel->generic, FTROUTE_FAMILY_NAME);
	if (kernel->family == -NLE_OBJ_NOTFOUND)
		return fail(STATUS_SYSTEM,
			    "the ftroute module is not loaded; run 'modprobe ftroute' as root, or 'insmod ftroute.ko' after 'make module'");
	if (kernel->family < 0)
		return fail(STATUS_SYSTEM, "cannot look for the ftroute module: %s",
			    nl_geterror(kernel->family));
	return 0;
}

int kernel_open(struct kernel *kernel)
{
	int status;

	*kernel = (struct kernel){};
	status = netlink_open(NETLINK_GENERIC, &kernel->generic) ?: find_family(kernel) ?:
		 netlink_open(NETLINK_ROUTE, &kernel->route);
	if (status)
		kernel_close(kernel);
	return status;
}

int kernel_open_locked(struct kernel *kernel)
{
	int status = kernel_open(kernel);

	if (status)
		return status;
	kernel->lock = lock_take(NETNS_LOCK_PATH);
	kernel->locked = kernel->lock >= 0;
	return 0;
}

void kernel_close(struct kernel *kernel)
{
	if (kernel->locked)
		close(kernel->lock);
	nl_socket_free(kernel->generic);
	nl_socket_free(kernel->route);
	*kernel = (struct kernel){};
}
