// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "lab/event.h"
#include "lab/fabric.h"
#include "lab/netns.h"
#include "lab/wire.h"
#include "node/load.h"

struct setting {
	const char *name;	/* under /proc/sys/net */
	const char *value;
};

/* A node is a router, whatever the machine's own settings, which IPv4 inherits. */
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
	       wire_switch(site, "lo", true, false);
}

/* The module takes a port's packets before the stack does, which would only chatter there. */
static int silence_port(struct site *site, const char *interface)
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

static int build_link(const struct layout *target, u32 link, const struct layout *other)
{
	const struct cable *cable = &target->cables[link];
	u32 mtu = net_summary(target->net)->params.mtu;
	struct wire wire = {};
	int status = 0;

	if (other->net)
		status = wire_read(layout_site(target, link, 0), cable->interface[0], &wire);
	if (wire.present && (wire.index / 2 == wire_index(cable, 0) / 2 ||
			     fabric_same_link(target, link, other) != NO_LINK)) {
		for (unsigned int end = 0; !status && wire.mtu < mtu && end < 2; end++)
			status = wire_set_mtu(layout_site(target, link, end), cable->interface[end],
					      mtu);
		return status;
	}
	status = status ?: wire_create(target, link, mtu);
	for (unsigned int end = 0; !status && end < 2; end++)
		status = silence_port(layout_site(target, link, end), cable->interface[end]);
	return status ?: link_raise(target, link);
}

/* Whether @target has a use for the name of either end of @link. */
static bool in_the_way(const struct layout *other, u32 link, const struct layout *target)
{
	const struct graph *graph = &target->graph;

	for (unsigned int end = 0; end < 2; end++) {
		u32 node = layout_node_named(target,
					     layout_name(other, other->graph.links[link].end[end]));

		for (u32 port = 0; node != NO_NODE && port < graph_degree(graph, node); port++) {
			u32 rival = graph->arcs[graph->first[node] + port].link;

			if (!strcmp(layout_interface(target, rival, node),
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
		struct wire wire;

		if (fabric_same_link(other, link, target) != NO_LINK ||
		    in_the_way(other, link, target) != early || !netns_exists(site->netns))
			continue;
		status = wire_read(site, cable->interface[0], &wire);
		/* The name may be the target's by now. */
		if (!status && (!early || wire.index / 2 == wire_index(cable, 0) / 2))
			status = wire_delete(site, cable->interface[0]);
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
	return status;
}

/* The namespaces that processes are in, by inode. */
struct tenants {
	ino_t *inodes;
	size_t count;
};

static struct tenants find_tenants(void)
{
	struct tenants tenants = {};
	struct stat about;
	glob_t found = {};

	glob("/proc/[0-9]*/ns/net", GLOB_NOSORT, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (!stat(found.gl_pathv[i], &about))
			*array_push(tenants.inodes, tenants.count) = about.st_ino;
	globfree(&found);
	return tenants;
}

/* The kernel clears a namespace far faster than we could, but only once it is empty. */
static int destroy_node(const char *netns, const struct tenants *tenants)
{
	char *path = xasprintf(NETNS_DIRECTORY "/%s", netns);
	struct site site = { .netns = xstrdup(netns) };
	unsigned int processes = 0;
	struct kernel *kernel;
	struct stat about;

	if (netns_exists(netns) && !stat(path, &about))
		for (size_t i = 0; i < tenants->count; i++)
			processes += tenants->inodes[i] == about.st_ino;
	if (processes) {
		warning("%s still has %u running process%s, now with no network", netns, processes,
			processes == 1 ? "" : "es");
		/* Without the module there is nothing to unload. */
		if (wire_delete_all(&site) ||
		    (!site_kernel(&site, &kernel) && kernel_unload(kernel)))
			warning("%s", error_message());
	}
	site_free(&site);
	free(path);
	return netns_delete(netns);
}

int fabric_retire(const struct layout *target, const struct layout *other)
{
	struct tenants tenants = find_tenants();
	int status = retire_links(target, other, false);

	for (u32 node = 0; !status && node < other->graph.node_count; node++)
		if (layout_node_named(target, layout_name(other, node)) == NO_NODE)
			status = destroy_node(other->sites[node].netns, &tenants);
	free(tenants.inodes);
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
	struct tenants tenants = find_tenants();
	glob_t found = find_namespaces(prefix);
	int status = 0;

	for (size_t i = 0; i < found.gl_pathc; i++)
		status = destroy_node(found.gl_pathv[i] + sizeof(NETNS_DIRECTORY), &tenants) ?:
			 status;
	globfree(&found);
	free(tenants.inodes);
	return status;
}
