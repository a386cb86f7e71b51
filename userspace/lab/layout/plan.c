// SPDX-License-Identifier: GPL-2.0-only
#include <net/if.h>

#include "base/memory.h"
#include "graph/lookup.h"
#include "lab/layout/hosts.h"
#include "lab/layout/plan.h"
#include "node/device.h"

struct plan {
	struct layout *layout;
	const struct layout *old;
	struct lookup taken;	/* "NETNS/INTERFACE" */
	bool *reused;		/* by old link */
};

static bool claim(struct plan *plan, const struct site *site, const char *interface, bool keep)
{
	char *key = xasprintf("%s/%s", site->netns, interface);
	bool vacant = keep ? lookup_add(&plan->taken, key, strlen(key), NULL) :
			     lookup_find(&plan->taken, key, strlen(key)) == NOT_FOUND;

	free(key);
	return vacant;
}

/* The name as the kernel would take it, or NULL. */
static char *legal_interface(const char *given)
{
	static const char *const reserved[] = {
		"", ".", "..", "all", "default", "lo", DEVICE_NAME
	};
	char *name;

	for (size_t i = 0; i < ARRAY_SIZE(reserved); i++)
		if (!strcmp(given, reserved[i]))
			return NULL;
	if (strlen(given) >= IFNAMSIZ)
		return NULL;
	name = xstrdup(given);
	for (char *c = name; *c; c++)
		if ((u8)*c <= ' ' || (u8)*c > '~' || strchr("/:%", *c))
			*c = '-';
	return name;
}

static void take_given_name(struct plan *plan, u32 link, unsigned int end)
{
	struct layout *layout = plan->layout;
	const struct link *given = &layout->graph.links[link];
	char *name;

	if (!given->interface[end])
		return;
	name = legal_interface(given->interface[end]);
	if (name && claim(plan, layout_site(layout, link, end), name, true)) {
		layout->cables[link].interface[end] = name;
		return;
	}
	warning("%s cannot have an interface '%s'; 'lab show' gives the name that it gets",
		layout_name(layout, given->end[end]), given->interface[end]);
	free(name);
}

/* Whether this end of @link can reuse the old interface @name. */
static bool fits(struct plan *plan, u32 link, unsigned int end, const char *name)
{
	const char *wanted = plan->layout->cables[link].interface[end];

	if (wanted)
		return !strcmp(wanted, name);
	return claim(plan, layout_site(plan->layout, link, end), name, false);
}

/* Looks for an old veth pair that can go on serving as @link. */
static bool reuse_cable(struct plan *plan, u32 link)
{
	const struct layout *layout = plan->layout, *old = plan->old;
	const u32 *ends = layout->graph.links[link].end;
	u32 near = layout_node_named(old, layout_name(layout, ends[0]));
	u32 far = layout_node_named(old, layout_name(layout, ends[1]));
	struct cable *cable = &layout->cables[link];

	for (u32 port = 0; near != NO_NODE && port < graph_degree(&old->graph, near); port++) {
		const struct arc *arc = &old->graph.arcs[old->graph.first[near] + port];
		const char *names[2] = { layout_interface(old, arc->link, near),
					 layout_interface(old, arc->link, arc->to) };

		if (arc->to != far || plan->reused[arc->link] ||
		    !fits(plan, link, 0, names[0]) || !fits(plan, link, 1, names[1]))
			continue;
		plan->reused[arc->link] = true;
		cable->serial = old->cables[arc->link].serial;
		for (unsigned int end = 0; end < 2; end++)
			cable->interface[end] = cable->interface[end] ?: xstrdup(names[end]);
		return true;
	}
	return false;
}

static void number_interface(struct plan *plan, u32 link, unsigned int end)
{
	struct layout *layout = plan->layout;
	char **name = &layout->cables[link].interface[end];

	for (u32 number = layout->graph.ports[link][end]; !*name; number++) {
		*name = xasprintf("p%u", number);
		if (!claim(plan, layout_site(layout, link, end), *name, true)) {
			free(*name);
			*name = NULL;
		}
	}
}

void plan_layout(struct layout *layout, const struct layout *old, const char *prefix)
{
	struct plan plan = { layout, old, {}, xcalloc(old->graph.link_count, sizeof(bool)) };
	u32 links = layout->graph.link_count;

	layout_allocate(layout);
	hosts_assign(layout, old);
	for (u32 node = 0; node < layout->graph.node_count; node++)
		layout->sites[node].netns = xasprintf("%s%s", prefix, layout->sites[node].host);
	for (u32 i = 0; i < 2 * links; i++)
		take_given_name(&plan, i / 2, i % 2);
	layout->serials = old->serials;
	for (u32 link = 0; link < links; link++)
		if (!reuse_cable(&plan, link))
			layout->cables[link].serial = layout->serials++;
	/* Old links carry traffic until the new ones have taken over, so their names are in use. */
	for (u32 i = 0; i < 2 * old->graph.link_count; i++)
		claim(&plan, layout_site(old, i / 2, i % 2), old->cables[i / 2].interface[i % 2],
		      true);
	for (u32 i = 0; i < 2 * links; i++)
		number_interface(&plan, i / 2, i % 2);
	lookup_free(&plan.taken);
	free(plan.reused);
}
