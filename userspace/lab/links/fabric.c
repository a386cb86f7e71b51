// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "lab/links/fabric.h"
#include "lab/links/filter.h"
#include "lab/links/netem.h"
#include "lab/system/netns.h"
#include "node/load.h"

struct setting {
	const char *name;	/* under /proc/sys/net */
	const char *value;
};

/* A new namespace inherits the machine's IPv4 settings, which may not suit a router. */
static const struct setting node_settings[] = {
	{ "ipv4/ip_forward", "1" },
	{ "ipv4/conf/all/rp_filter", "0" },
	{ "ipv4/conf/default/rp_filter", "0" },
	{ "ipv6/conf/all/forwarding", "1" },
	{ "ipv6/conf/default/accept_dad", "0" },
	{ "ipv6/conf/default/router_solicitations", "0" },
	{}
};

static int write_settings(void *context)
{
	int status = 0;

	for (const struct setting *setting = context; !status && setting->name; setting++) {
		char *path = xasprintf("/proc/sys/net/%s", setting->name);
		int fd = open(path, O_WRONLY | O_CLOEXEC);

		if (fd < 0 || write(fd, setting->value, strlen(setting->value)) < 0)
			status = fail(STATUS_SYSTEM, "cannot set %s: %s", path, strerror(errno));
		if (fd >= 0)
			close(fd);
		free(path);
	}
	return status;
}

static int build_node(struct site *site)
{
	if (netns_exists(site->netns))
		return 0;
	return netns_create(site->netns) ?:
	       netns_visit(site->netns, write_settings, (void *)node_settings) ?:
	       netdev_switch(site, "lo", true, false);
}

/* The module needs no address on a port. IPv6 would only add neighbour discovery and MLD. */
static int disable_ipv6(struct site *site, const char *interface)
{
	char *name = xasprintf("ipv6/conf/%s/disable_ipv6", interface);
	struct setting settings[] = { { name, "1" }, {} };
	int status = netns_visit(site->netns, write_settings, settings);

	free(name);
	return status;
}

u32 fabric_same_link(const struct layout *layout, u32 link, const struct layout *other)
{
	for (u32 i = 0; i < other->graph.link_count; i++)
		if (other->cables[i].serial == layout->cables[link].serial)
			return i;
	return NO_LINK;
}

/* The quantities in which two shapes differ. */
static unsigned int differences(const struct shape *a, const struct shape *b)
{
	unsigned int mask = 0;

	for (unsigned int i = 0; i < QUANTITIES; i++)
		mask |= (a->of[i] != b->of[i]) << i;
	return mask;
}

static int set_up_end(const struct layout *layout, u32 link, unsigned int end)
{
	const struct shape *shape = &layout->cables[link].shape;
	struct netem_change change = { link, end, differences(shape, &(struct shape){}), *shape };
	struct site *site = layout_site(layout, link, end);
	struct netdev lo;
	int status = netdev_read(site, "lo", &lo);

	if (!status && lo.node_muted)
		status = filter_node(layout, link, end, true);
	if (!status && layout->router == ROUTER_FTROUTE)
		status = disable_ipv6(site, layout_end(layout, link, end));
	return status || !change.mask ? status : netem_set(layout, &change);
}

/* What events have done to a link that stays is kept, unless the new layout changes it. */
static int reshape_links(const struct layout *target, const struct layout *other)
{
	struct netem_change *changes = NULL;
	u32 count = 0;
	int status;

	for (u32 link = 0; link < target->graph.link_count; link++) {
		const struct shape *shape = &target->cables[link].shape;
		u32 same = fabric_same_link(target, link, other);
		u32 mask = same == NO_LINK ? 0 : differences(shape, &other->cables[same].shape);

		for (unsigned int end = 0; mask && end < 2; end++)
			*array_push(changes, count) =
				(struct netem_change){ link, end, mask, *shape };
	}
	status = netem_apply(target, changes, count);
	free(changes);
	return status;
}

static int build_link(const struct layout *target, u32 link, const struct layout *other)
{
	const struct cable *cable = &target->cables[link];
	u32 mtu = net_summary(target->net)->params.mtu;
	struct netdev netdev = {};
	int status = 0;

	if (other->net)
		status = netdev_read(layout_site(target, link, 0), cable->interface[0], &netdev);
	if (netdev.present && (netdev.index / 2 == netdev_index(cable, 0) / 2 ||
			     fabric_same_link(target, link, other) != NO_LINK)) {
		for (unsigned int end = 0; !status && netdev.mtu < mtu && end < 2; end++)
			status = netdev_set_mtu(layout_site(target, link, end),
						cable->interface[end], mtu);
		return status;
	}
	status = status ?: netdev_create(target, link, mtu);
	for (unsigned int end = 0; !status && end < 2; end++)
		status = set_up_end(target, link, end);
	return status ?: link_raise(target, link);
}

/* Whether @target uses the interface name of either end of @link. */
static bool name_is_needed(const struct layout *other, u32 link, const struct layout *target)
{
	const struct graph *graph = &target->graph;

	for (unsigned int end = 0; end < 2; end++) {
		u32 node = layout_node_named(target,
					     layout_name(other, other->graph.links[link].end[end]));

		for (u32 port = 0; node != NO_NODE && port < graph_degree(graph, node); port++) {
			u32 wanted = graph->arcs[graph->first[node] + port].link;

			if (!strcmp(layout_interface(target, wanted, node),
				    other->cables[link].interface[end]))
				return true;
		}
	}
	return false;
}

static int retire_links(const struct layout *target, const struct layout *other, bool early)
{
	int status = 0;

	for (u32 link = 0; !status && link < other->graph.link_count; link++) {
		const struct cable *cable = &other->cables[link];
		struct site *site = layout_site(other, link, 0);
		struct netdev netdev;

		if (fabric_same_link(other, link, target) != NO_LINK ||
		    name_is_needed(other, link, target) != early || !netns_exists(site->netns))
			continue;
		status = netdev_read(site, cable->interface[0], &netdev);
		/* By now the name may belong to one of the target's links. */
		if (!status && (!early || netdev.index / 2 == netdev_index(cable, 0) / 2))
			status = netdev_delete(site, cable->interface[0]);
	}
	return status;
}

int fabric_build(const struct layout *target, const struct layout *other)
{
	int status = retire_links(target, other, true);

	for (u32 node = 0; !status && node < target->graph.node_count; node++)
		status = build_node(&target->sites[node]);
	for (u32 link = 0; !status && link < target->graph.link_count; link++)
		status = build_link(target, link, other);
	return status ?: reshape_links(target, other);
}

/* The namespaces that processes are in, by inode. */
struct users {
	ino_t *inodes;
	size_t count;
};

static struct users find_users(void)
{
	struct users users = {};
	struct stat about;
	glob_t found = {};

	glob("/proc/[0-9]*/ns/net", GLOB_NOSORT, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (!stat(found.gl_pathv[i], &about))
			*array_push(users.inodes, users.count) = about.st_ino;
	globfree(&found);
	return users;
}

/* The kernel removes a namespace's interfaces itself, but not while a process is still in it. */
static int destroy_node(const char *netns, const struct users *users)
{
	char *path = xasprintf(NETNS_DIRECTORY "/%s", netns);
	struct site site = { .netns = xstrdup(netns) };
	unsigned int processes = 0;
	struct kernel *kernel;
	struct stat about;

	if (netns_exists(netns) && !stat(path, &about))
		for (size_t i = 0; i < users->count; i++)
			processes += users->inodes[i] == about.st_ino;
	if (processes) {
		warning("%s still has %u running process%s, now with no network", netns, processes,
			processes == 1 ? "" : "es");
		/* Without the module there is nothing to unload. */
		if (netdev_delete_all(&site) ||
		    (!site_kernel(&site, &kernel) && kernel_unload(kernel)))
			warning("%s", error_message());
	}
	site_free(&site);
	free(path);
	return netns_delete(netns);
}

int fabric_retire(const struct layout *target, const struct layout *other)
{
	struct users users = find_users();
	int status = retire_links(target, other, false);

	for (u32 node = 0; !status && node < other->graph.node_count; node++)
		if (layout_node_named(target, layout_name(other, node)) == NO_NODE)
			status = destroy_node(other->sites[node].netns, &users);
	free(users.inodes);
	return status;
}

static glob_t find_namespaces(const char *prefix)
{
	char *pattern = xasprintf(NETNS_DIRECTORY "/%s*", prefix);
	glob_t found = {};

	glob(pattern, GLOB_NOSORT, NULL, &found);
	free(pattern);
	return found;
}

unsigned int fabric_count(const char *prefix)
{
	glob_t found = find_namespaces(prefix);
	unsigned int count = found.gl_pathc;

	globfree(&found);
	return count;
}

int fabric_destroy(const char *prefix)
{
	struct users users = find_users();
	glob_t found = find_namespaces(prefix);
	int status = 0;

	for (size_t i = 0; i < found.gl_pathc; i++)
		status = destroy_node(found.gl_pathv[i] + sizeof(NETNS_DIRECTORY), &users) ?:
			 status;
	globfree(&found);
	free(users.inodes);
	return status;
}
