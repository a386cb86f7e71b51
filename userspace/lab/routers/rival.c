// SPDX-License-Identifier: GPL-2.0-only
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/output.h"
#include "graph/prefix.h"
#include "graph/search.h"
#include "lab/links/survey.h"
#include "lab/routers/config.h"
#include "lab/routers/daemon.h"
#include "lab/routers/rival.h"

#define NODE_DIRECTORY	"%s/router.%s"
#define START_TIMEOUT	(180 * SECOND)
#define POLL_INTERVAL	(100 * MILLISECOND)

/* OSPF may wait this long between two versions of an LSA, and BFD starts at a packet a second. */
#define SETTLE_TIME	(5 * SECOND)

static const int families[] = { AF_INET6, AF_INET };

/* The program of @router that follows @last, which is NULL at first. */
static const struct rival_program *next_program(enum router router,
						const struct rival_program *last)
{
	for (last = last ? last + 1 : rival_programs; last->name; last++)
		if (last->routers & 1 << router)
			return last;
	return NULL;
}

int rival_need(enum router router)
{
	for (const struct rival_program *p = NULL; (p = next_program(router, p));) {
		char *path = daemon_find(p->name);

		if (!path)
			return fail(STATUS_SYSTEM, "--router %s needs %s; install the package %s",
				    router_names[router], p->name, p->package);
		free(path);
	}
	return 0;
}

char *rival_directory(const struct layout *layout, u32 node)
{
	return xasprintf(NODE_DIRECTORY, layout->directory, layout->sites[node].host);
}

int rival_stop(const char *directory)
{
	char *pattern = xasprintf(NODE_DIRECTORY, directory, "*");
	int status = daemon_kill_all(pattern);

	free(pattern);
	return status;
}

/* The links are unnumbered: for IPv4 each interface borrows the node's address. */
static int add_addresses(const struct layout *layout, u32 node)
{
	const struct graph *graph = &layout->graph;
	const struct node *about = &graph->nodes[node];
	struct site *site = &layout->sites[node];
	int status = netdev_add_address(site, "lo", AF_INET6, &about->address6) ?:
		     netdev_add_address(site, "lo", AF_INET, &about->address4);

	for (u32 arc = graph->first[node]; !status && arc < graph->first[node + 1]; arc++)
		status = netdev_add_address(site,
					    layout_interface(layout, graph->arcs[arc].link, node),
					    AF_INET, &about->address4);
	if (about->prefix_count || about->share_count)
		warning("%s does not announce the networks behind %s", router_names[layout->router],
			about->name);
	return status;
}

/* FRR gives up root for its own user, who must be able to read the files and make sockets. */
static int configure(const struct rival_node *config, const char *directory)
{
	const struct passwd *user = getpwnam("frr");
	char *path = xasprintf("%s/frr", directory);
	mode_t mask = umask(022);
	int status = 0;

	if (mkdir(directory, 0755) || mkdir(path, 0755) ||
	    (user && chown(path, user->pw_uid, user->pw_gid)))
		status = fail(STATUS_SYSTEM, "cannot make %s: %s", path, strerror(errno));
	for (const struct rival_program *p = NULL;
	     !status && (p = next_program(config->layout->router, p));) {
		struct output output;

		free(path);
		path = xasprintf("%s/%s.conf", directory, p->name);
		status = output_open(&output, path);
		if (!status) {
			p->configure(config, output.file);
			status = output_commit(&output);
		}
	}
	umask(mask);
	free(path);
	return status;
}

static int start_program(const struct rival_program *program, const char *directory,
			 const char *netns)
{
	char *socket = program->socket ? xasprintf("%s/%s", directory, program->socket) : NULL;
	u64 deadline = clock_now() + START_TIMEOUT;
	int status;

	if (socket)
		unlink(socket);
	status = daemon_start(directory, netns, program->argv);
	while (!status && socket && access(socket, F_OK)) {
		clock_sleep(POLL_INTERVAL);
		status = clock_now() < deadline ? daemon_check(directory, program->name) :
			 fail(STATUS_SYSTEM, "%s does not open its socket", program->name);
	}
	free(socket);
	return status;
}

int rival_restart(const struct layout *layout, u32 node)
{
	char *directory = rival_directory(layout, node);
	int status = daemon_kill_all(directory);

	for (const struct rival_program *p = NULL;
	     !status && (p = next_program(layout->router, p));)
		status = start_program(p, directory, layout->sites[node].netns);
	if (status)
		error_prefix("%s", layout_name(layout, node));
	free(directory);
	return status;
}

static int check_daemons(const struct layout *layout)
{
	int status = 0;

	for (u32 node = 0; !status && node < layout->graph.node_count; node++) {
		char *directory = rival_directory(layout, node);

		for (const struct rival_program *p = NULL;
		     !status && (p = next_program(layout->router, p));)
			status = daemon_check(directory, p->name);
		if (status)
			error_prefix("%s", layout_name(layout, node));
		free(directory);
	}
	return status;
}

static int take_route(struct nlmsghdr *reply, void *context)
{
	*(u32 *)context = attribute_number(nlmsg_find_attr(reply, sizeof(struct rtmsg), RTA_OIF));
	return 0;
}

/* The index of the interface by which @node would send to @address, or 0 if it has no route. */
static u32 route_of(const struct layout *layout, u32 node, const struct prefix *address)
{
	struct rtmsg header = { .rtm_family = address->family, .rtm_dst_len = address->len };
	struct nl_msg *request = netlink_message(RTM_GETROUTE, 0, &header, sizeof(header));
	u32 index = 0;

	nla_put(request, RTA_DST, address->len / 8, address->address);
	if (netdev_request(&layout->sites[node], "a route", request, take_route, &index))
		error_clear();
	return index;
}

/* Whether @node has routes along shortest paths to the node from which @search has started. */
static bool has_converged(const struct survey *survey, const struct search *search, u32 node)
{
	const struct graph *graph = search->graph;
	unsigned int good = 0;

	for (size_t i = 0; i < ARRAY_SIZE(families); i++) {
		struct prefix address;
		u32 index;

		node_address(&graph->nodes[search->visits[0].node], families[i], &address);
		index = route_of(survey->layout, node, &address);
		for (u32 a = graph->first[node]; a < graph->first[node + 1]; a++) {
			const struct arc *arc = &graph->arcs[a];
			const struct link *link = &graph->links[arc->link];
			const struct link_end *end = &survey->ends[arc->link][link->end[1] == node];

			good += end->netdev.index == index &&
				search_distance(search, arc->to) ==
				search_distance(search, node) - link->weight;
		}
	}
	return good == ARRAY_SIZE(families);
}

static int await_routes_to(const struct survey *survey, const struct search *search, u64 deadline)
{
	const struct layout *layout = survey->layout;
	int status = 0;

	for (u32 i = 1; !status && i < search->count;) {
		u32 node = search->visits[i].node;

		if (has_converged(survey, search, node)) {
			i++;
			continue;
		}
		if (clock_now() >= deadline)
			return fail(STATUS_SYSTEM, "%s has not found a shortest path from %s to %s",
				    router_names[layout->router], layout_name(layout, node),
				    layout_name(layout, search->visits[0].node));
		status = check_daemons(layout);
		clock_sleep(POLL_INTERVAL);
	}
	return status;
}

static int await_routes(const struct layout *layout, const u32 *costs)
{
	u64 deadline = clock_now() + START_TIMEOUT;
	struct graph graph = layout->graph;
	struct survey survey;
	struct search search;
	int status = survey_take(&survey, layout);

	/* Scaling may have changed which paths are shortest, so the search uses the costs. */
	graph.links = xmemdup(graph.links, graph.link_count * sizeof(*graph.links));
	for (u32 link = 0; link < graph.link_count; link++)
		graph.links[link].weight = costs[link];
	search_init(&search, &graph);
	for (u32 to = 0; !status && to < graph.node_count; to++) {
		search_without(&search, to, &survey.dead);
		status = await_routes_to(&survey, &search, deadline);
	}
	search_free(&search);
	survey_free(&survey);
	free(graph.links);
	return status;
}

int rival_start(const struct layout *layout)
{
	u32 *costs = config_costs(layout);
	int status = 0;

	for (u32 node = 0; !status && node < layout->graph.node_count; node++) {
		char *directory = rival_directory(layout, node);

		status = add_addresses(layout, node) ?:
			 configure(&(struct rival_node){ layout, costs, node }, directory) ?:
			 rival_restart(layout, node);
		free(directory);
	}
	status = status ?: await_routes(layout, costs);
	if (!status)
		clock_sleep(SETTLE_TIME);
	free(costs);
	return status ?: check_daemons(layout);
}
