// SPDX-License-Identifier: GPL-2.0-only
/* Connections to a node's namespace. */
#include <sys/resource.h>

#include "base/memory.h"
#include "lab/layout/layout.h"
#include "lab/system/netns.h"
#include "node/netlink.h"

/* Three connections for each node of two layouts, and the sockets of a check. */
#define MOST_FILES (8 * LAB_MAX_NODES)

void site_allow_many_files(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) || limit.rlim_cur >= MOST_FILES)
		return;
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
	if (limit.rlim_max < MOST_FILES)
		setrlimit(RLIMIT_NOFILE, &(struct rlimit){ MOST_FILES, MOST_FILES });
}

static int open_route(void *context)
{
	struct site *site = context;
	struct nl_sock *route;
	int status;

	site_allow_many_files();
	status = netlink_open(NETLINK_ROUTE, &route);
	if (!status)
		site->route = route;
	return status;
}

int site_route(struct site *site, struct nl_sock **route)
{
	int status = site->route ? 0 : netns_visit(site->netns, open_route, site);

	*route = site->route;
	return status;
}

static int open_kernel(void *context)
{
	struct site *site = context;
	struct kernel kernel;
	int status;

	site_allow_many_files();
	status = kernel_open(&kernel);
	if (!status)
		site->kernel = xmemdup(&kernel, sizeof(kernel));
	return status;
}

int site_kernel(struct site *site, struct kernel **kernel)
{
	int status = site->kernel ? 0 : netns_visit(site->netns, open_kernel, site);

	*kernel = site->kernel;
	return status;
}

void site_free(struct site *site)
{
	if (site->kernel)
		kernel_close(site->kernel);
	nl_socket_free(site->route);
	free(site->kernel);
	free(site->host);
	free(site->netns);
}
