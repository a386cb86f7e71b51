// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "lab/control/event.h"
#include "lab/links/netdev.h"
#include "node/avoid.h"

static const char *const actions[] = {
	[EVENT_LINK_DOWN] = "down",
	[EVENT_LINK_UP] = "up",
	[EVENT_MUTE] = "mute",
	[EVENT_UNMUTE] = "unmute",
	[EVENT_NODE_DOWN] = "down",
	[EVENT_NODE_UP] = "up",
};

static bool find_action(const char *word, enum event_kind first, enum event_kind last,
			struct event *event)
{
	for (*event = (struct event){ .kind = first }; event->kind <= last; event->kind++)
		if (!strcmp(word, actions[event->kind]))
			return true;
	return false;
}

int event_of_link(const struct layout *layout, char *const *words, bool one_way,
		  struct event *event)
{
	if (!find_action(words[2], EVENT_LINK_DOWN, EVENT_UNMUTE, event))
		return fail(STATUS_INPUT, "a link goes down, up, mute or unmute, not '%s'",
			    words[2]);
	if (one_way && event->kind < EVENT_MUTE)
		return fail(STATUS_INPUT, "only mute and unmute can be one-way");
	event->one_way = one_way;
	return layout_find_links(layout, words[0], words[1], &event->links);
}

int event_of_node(const struct layout *layout, char *const *words, struct event *event)
{
	if (!find_action(words[1], EVENT_NODE_DOWN, EVENT_NODE_UP, event))
		return fail(STATUS_INPUT, "a node goes down or up, not '%s'", words[1]);
	return layout_find_node(layout, words[0], &event->node);
}

int event_of_avoid(const struct layout *layout, char *const *words, bool clear,
		   struct event *event)
{
	*event = (struct event){ .kind = clear ? EVENT_ALLOW : EVENT_AVOID };
	return layout_find_links(layout, words[0], words[1], &event->links);
}

static int change_link(const struct layout *layout, const struct event *event,
		       const struct named_link *named)
{
	int status = 0;

	if (event->kind == EVENT_LINK_UP)
		return link_raise(layout, named->link);
	for (unsigned int i = 0; !status && i < (event->one_way ? 1 : 2); i++) {
		struct site *site = layout_site(layout, named->link, named->end ^ i);
		const char *interface = layout->cables[named->link].interface[named->end ^ i];

		if (event->kind == EVENT_LINK_DOWN)
			status = netdev_switch(site, interface, false, false);
		else
			status = netdev_mute(site, interface, event->kind == EVENT_MUTE);
	}
	return status;
}

/* An interface that was down before its node stays down after it. */
static int switch_node(const struct layout *layout, u32 node, bool up)
{
	const struct graph *graph = &layout->graph;
	struct site *site = &layout->sites[node];
	int status = netdev_switch(site, "lo", true, !up);

	for (u32 arc = graph->first[node]; !status && arc < graph->first[node + 1]; arc++) {
		const char *interface = layout_interface(layout, graph->arcs[arc].link, node);
		struct netdev netdev;

		status = netdev_read(site, interface, &netdev);
		if (!status && (up ? netdev.parked : netdev.up))
			status = netdev_switch(site, interface, up, !up);
	}
	return status;
}

static int avoid_everywhere(const struct layout *layout, const struct event *event)
{
	struct link_set links = {};
	int status = 0;

	for (u32 i = 0; i < event->links.count; i++)
		link_set_add(&links, event->links.links[i].link);
	for (u32 node = 0; !status && node < layout->graph.node_count; node++) {
		struct kernel *kernel;

		status = site_kernel(&layout->sites[node], &kernel) ?:
			 kernel_avoid(kernel, layout->net, &links, event->kind == EVENT_ALLOW);
		if (status)
			error_prefix("%s", layout_name(layout, node));
	}
	free(links.links);
	return status;
}

int event_apply(const struct layout *layout, const struct event *event)
{
	int status = 0;

	if (event->kind == EVENT_NODE_DOWN || event->kind == EVENT_NODE_UP)
		return switch_node(layout, event->node, event->kind == EVENT_NODE_UP);
	if (event->kind == EVENT_AVOID || event->kind == EVENT_ALLOW)
		return avoid_everywhere(layout, event);
	for (u32 i = 0; !status && i < event->links.count; i++)
		status = change_link(layout, event, &event->links.links[i]);
	return status;
}
