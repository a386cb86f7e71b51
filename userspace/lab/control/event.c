// SPDX-License-Identifier: GPL-2.0-only
#include <signal.h>

#include "base/memory.h"
#include "lab/control/event.h"
#include "lab/links/filter.h"
#include "lab/links/netem.h"
#include "lab/routers/module.h"
#include "lab/routers/rival.h"

static const char *const actions[] = { "down", "cut", "up", "mute", "unmute", "reboot", NULL };

/* The position of @word in @list, or else that of the NULL that ends it. */
static unsigned int position(const char *const *list, const char *word)
{
	unsigned int i = 0;

	while (list[i] && strcmp(list[i], word))
		i++;
	return i;
}

int event_link_action(char *const *words, bool one_way, struct event *event)
{
	event->one_way = one_way;
	event->quantity = position(quantity_names, words[0]);
	if (event->quantity < QUANTITIES) {
		event->kind = EVENT_SHAPE;
		if (!words[1] || words[2])
			return fail(STATUS_INPUT, "'%s' takes one value with its unit, as in %s",
				    words[0], "delay 40ms, rate 100mbit or loss 2%");
		return quantity_parse(event->quantity, words[1], &event->value);
	}
	event->kind = position(actions, words[0]);
	if (event->kind > EVENT_UNMUTE)
		return fail(STATUS_INPUT, "expected %s, not '%s'", LINK_ACTIONS, words[0]);
	if (words[1])
		return fail(STATUS_INPUT, "unexpected '%s' after '%s'", words[1], words[0]);
	if (one_way && event->kind < EVENT_MUTE)
		return fail(STATUS_INPUT, "only mute, unmute, delay, rate and loss can be one-way");
	return 0;
}

int event_of_node(const struct layout *layout, char *const *words, struct event *event)
{
	event->kind = position(actions, words[1]);
	if (event->kind > EVENT_REBOOT)
		return fail(STATUS_INPUT, "expected %s, not '%s'", NODE_ACTIONS, words[1]);
	return layout_find_node(layout, words[0], &event->node);
}

int event_of_avoid(const struct layout *layout, char *const *words, bool clear,
		   struct event *event)
{
	event->kind = clear ? EVENT_ALLOW : EVENT_AVOID;
	return layout_need_module(layout, "'avoid'") ?:
	       layout_find_links(layout, words[0], words[1], &event->links);
}

/* One end of a link that an event works on. */
struct target {
	const struct layout *layout;
	const struct event *event;
	u32 link;
	unsigned int end;
	struct site *site;
	const char *interface;
};

typedef int target_fn(const struct target *target);

/* The near end of a link is the one that was named first, or that of the event's node. */
enum side { NEAR, FAR };

static int at_ends(const struct layout *layout, const struct event *event, enum side side,
		   target_fn *act)
{
	struct named_links all = event->links.count ? event->links :
						      layout_node_links(layout, event->node);
	int status = 0;

	for (u32 i = 0; !status && i < all.count; i++) {
		u32 link = all.links[i].link, end = all.links[i].end ^ side;

		status = act(&(struct target){ layout, event, link, end,
					       layout_site(layout, link, end),
					       layout_end(layout, link, end) });
	}
	if (!event->links.count)
		free(all.links);
	return status;
}

/* Acts on the @first side, and on the other unless the event is one-way. */
static int each_way(const struct layout *layout, const struct event *event, enum side first,
		    target_fn *act)
{
	int status = at_ends(layout, event, first, act);

	return status || event->one_way ? status : at_ends(layout, event, !first, act);
}

static int take_down(const struct target *at)
{
	return netdev_switch(at->site, at->interface, false, false);
}

/* An interface that was down before its node stays down after it. */
static int park(const struct target *at)
{
	struct netdev netdev;
	int status = netdev_read(at->site, at->interface, &netdev);

	return status || !netdev.up ? status : netdev_switch(at->site, at->interface, false, true);
}

static int unpark(const struct target *at)
{
	struct netdev netdev;
	int status = netdev_read(at->site, at->interface, &netdev);

	return status || !netdev.parked ? status :
	       netdev_switch(at->site, at->interface, true, false);
}

static int raise_link(const struct target *at)
{
	return link_raise(at->layout, at->link);
}

static int block_egress(const struct target *at)
{
	return filter_set(at->site, at->interface, FILTER_EGRESS, true);
}

static int unblock_egress(const struct target *at)
{
	return filter_set(at->site, at->interface, FILTER_EGRESS, false);
}

static int mute(const struct target *at)
{
	bool on = at->event->kind == EVENT_MUTE;

	return at->event->links.count ? filter_set(at->site, at->interface, FILTER_LINK, on) :
					filter_node(at->layout, at->link, at->end, on);
}

static int prepare_end(const struct target *at)
{
	if (at->event->kind == EVENT_SHAPE)
		return netem_set(at->layout, &(struct netem_change){ at->link, at->end, 0, {} });
	return filter_prepare(at->site, at->interface,
			      at->event->kind == EVENT_MUTE ? FILTER_LINK : FILTER_EGRESS);
}

int event_prepare(const struct layout *layout, const struct event *event)
{
	if (event->kind == EVENT_CUT || event->kind == EVENT_REBOOT)
		return at_ends(layout, event, NEAR, prepare_end);
	if (event->kind == EVENT_MUTE || event->kind == EVENT_SHAPE)
		return each_way(layout, event, event->kind == EVENT_MUTE ? FAR : NEAR, prepare_end);
	return 0;
}

/*
 * A veth loses both carriers when one end is set down, which also empties its queue. Before
 * that the module would say goodbye, so a filter stops the end from sending. The module does
 * not wait for an answer to a goodbye that it could not send. @lower sets one end down.
 */
static int cut(const struct layout *layout, const struct event *event, target_fn *lower)
{
	sigset_t all, before;
	int status;

	/* A signal in between would leave the filters on. */
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	status = at_ends(layout, event, NEAR, block_egress) ?: at_ends(layout, event, NEAR, lower);
	status = at_ends(layout, event, NEAR, unblock_egress) ?: status;
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return status;
}

static int shape_links(const struct layout *layout, const struct event *event)
{
	u32 ways = event->one_way ? 1 : 2, count = event->links.count * ways;
	struct netem_change *changes = xcalloc(count, sizeof(*changes));
	int status;

	for (u32 i = 0; i < count; i++) {
		changes[i].link = event->links.links[i / ways].link;
		changes[i].end = event->links.links[i / ways].end ^ i % ways;
		changes[i].mask = 1 << event->quantity;
		changes[i].shape.of[event->quantity] = event->value;
	}
	status = netem_apply(layout, changes, count);
	free(changes);
	return status;
}

static int change_links(const struct layout *layout, const struct event *event)
{
	switch (event->kind) {
	case EVENT_DOWN:
		return each_way(layout, event, NEAR, take_down);
	case EVENT_CUT:
		return cut(layout, event, take_down) ?: at_ends(layout, event, FAR, take_down);
	case EVENT_UP:
		return at_ends(layout, event, NEAR, raise_link);
	case EVENT_MUTE:
	case EVENT_UNMUTE:
		return each_way(layout, event, FAR, mute);
	case EVENT_SHAPE:
		return shape_links(layout, event);
	default:
		return module_avoid(layout, &event->links, event->kind == EVENT_ALLOW);
	}
}

static int change_node(const struct layout *layout, const struct event *event, enum event_kind kind)
{
	struct site *site = &layout->sites[event->node];

	switch (kind) {
	case EVENT_DOWN:
		return netdev_switch(site, "lo", true, true) ?: at_ends(layout, event, NEAR, park);
	case EVENT_CUT:
		return netdev_switch(site, "lo", true, true) ?: cut(layout, event, park);
	case EVENT_UP:
		return netdev_switch(site, "lo", true, false) ?:
		       at_ends(layout, event, NEAR, unpark);
	default:
		return netdev_mark_muted(site, kind == EVENT_MUTE) ?:
		       at_ends(layout, event, NEAR, mute);
	}
}

int event_apply(const struct layout *layout, const struct event *event)
{
	if (event->links.count)
		return change_links(layout, event);
	if (event->kind != EVENT_REBOOT)
		return change_node(layout, event, event->kind);
	return change_node(layout, event, EVENT_CUT) ?:
	       (layout->router == ROUTER_FTROUTE ? module_restart(layout, event->node) :
						   rival_restart(layout, event->node)) ?:
	       change_node(layout, event, EVENT_UP);
}
