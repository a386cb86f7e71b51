// SPDX-License-Identifier: GPL-2.0-only
/* From the names that users give to the numbers of nodes and links. */
#include "base/error.h"
#include "base/memory.h"
#include "base/plural.h"
#include "base/suggest.h"
#include "graph/name.h"
#include "netfile/format.h"

/* One end of a link, as a user names it. */
struct end {
	u32 node;
	u64 ordinal;		/* from 1; 0 for any */
	const char *interface;	/* NULL for any */
};

static int search_names(struct net *net, const char *name, u32 *node)
{
	u32 low = 0, high = net_summary(net)->params.nodes;

	while (low < high) {
		u32 middle = (low + high) / 2;
		struct ftr_reader reader;
		const char *found;
		int order, status = net_read(net, NET_NAME_ORDER, middle, &reader);

		if (status)
			return status;
		*node = ftr_read_varint(&reader, U32_MAX);
		status = net_name(net, *node, &found);
		if (status)
			return status;
		order = strcmp(found, name);
		if (!order)
			return 0;
		if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	*node = NO_NODE;
	return 0;
}

/* NO_NODE if the first @len bytes of @text, spelt as names are stored, are no node's name. */
static int look_up(struct net *net, const char *text, size_t len, u32 *node)
{
	char *typed = xstrndup(text, len), *name = name_normalize(typed);
	int status = search_names(net, name ?: typed, node);

	free(name);
	free(typed);
	return status;
}

int net_find_node(struct net *net, const char *name, u32 *node)
{
	struct suggestion near = { .word = name };
	int status = look_up(net, name, strlen(name), node);
	const char *other;

	if (status || *node != NO_NODE)
		return status;
	for (u32 i = 0; i < net_summary(net)->params.nodes && !status; i++) {
		status = net_name(net, i, &other);
		if (!status)
			suggest(&near, other);
	}
	return status ?: fail(STATUS_INPUT, "no node is named '%s'%s", name, near.hint);
}

static int find_end(struct net *net, const char *text, struct end *end)
{
	size_t len = strlen(text);
	int status = look_up(net, text, len, &end->node);

	end->ordinal = 0;
	end->interface = NULL;
	while (!status && end->node == NO_NODE && len--) {
		const char *rest = text + len + 1;
		u64 ordinal = rest[strspn(rest, "0123456789")] ? 0 : strtoull(rest, NULL, 10);

		if (text[len] != ':' && (text[len] != '#' || !ordinal))
			continue;
		status = look_up(net, text, len, &end->node);
		end->ordinal = text[len] == '#' ? ordinal : 0;
		end->interface = text[len] == ':' ? rest : NULL;
	}
	return status || end->node != NO_NODE ? status : net_find_node(net, text, &end->node);
}

static int link_matches(struct net *net, const struct ftr_port *port, const struct end ends[2],
			bool *matches)
{
	struct link link;
	int status = net_link(net, port->link, &link);

	*matches = !status;
	for (int i = 0; i < 2; i++) {
		const char *interface = link.interface[link.end[1] == ends[i].node];

		if ((ends[i].ordinal && ends[i].ordinal != port->ordinal + 1ULL) ||
		    (ends[i].interface &&
		     (!interface || strcmp(interface, ends[i].interface) != 0)))
			*matches = false;
	}
	link_free(&link);
	return status;
}

int net_find_links(struct net *net, const char *u, const char *v, struct link_set *set)
{
	struct ftr_table *table = NULL;
	u32 parallel = 0, found = 0;
	struct end ends[2];
	int status = find_end(net, u, &ends[0]) ?: find_end(net, v, &ends[1]) ?:
		     net_table(net, ends[0].node, &table);

	for (u32 port = 0; !status && port < table->port_count; port++) {
		bool matches;

		if (table->ports[port].neighbor != ends[1].node)
			continue;
		parallel++;
		status = link_matches(net, &table->ports[port], ends, &matches);
		if (matches)
			link_set_add(set, table->ports[port].link);
		found += matches;
	}
	free(table);
	if (status || found)
		return status;
	if (parallel)
		return fail(STATUS_INPUT,
			    "'%s' to '%s' is none of the %u link%s between those nodes",
			    u, v, parallel, plural(parallel));
	return fail(STATUS_INPUT, "no link joins '%s' and '%s'", u, v);
}

int net_node_links(struct net *net, u32 node, struct link_set *set)
{
	struct ftr_table *table;
	int status = net_table(net, node, &table);

	for (u32 port = 0; !status && port < table->port_count; port++)
		link_set_add(set, table->ports[port].link);
	free(table);
	return status;
}
