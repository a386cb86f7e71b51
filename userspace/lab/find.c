// SPDX-License-Identifier: GPL-2.0-only
/* From the words that users write to a lab's nodes and links. */
#include "base/memory.h"
#include "lab/layout.h"

u32 layout_node_named(const struct layout *layout, const char *name)
{
	for (u32 node = 0; node < layout->graph.node_count; node++)
		if (!strcmp(layout_name(layout, node), name))
			return node;
	return NO_NODE;
}

static u32 node_called(const struct layout *layout, const char *word)
{
	u32 named = layout_node_named(layout, word);

	for (u32 node = 0; named == NO_NODE && node < layout->graph.node_count; node++)
		if (!strcmp(layout->sites[node].host, word))
			return node;
	return named;
}

int layout_find_node(const struct layout *layout, const char *name, u32 *node)
{
	*node = node_called(layout, name);
	return *node == NO_NODE ? net_find_node(layout->net, name, node) : 0;
}

/* What follows the name of the node at @end in @word, or NULL. */
static const char *after_name(const struct layout *layout, u32 link, unsigned int end,
			      const char *word)
{
	const char *name = layout_name(layout, layout->graph.links[link].end[end]);

	return strncmp(word, name, strlen(name)) ? NULL : word + strlen(name);
}

/* Whether @word, which calls @node if any, means this end. */
static bool means_end(const struct layout *layout, u32 link, unsigned int end, const char *word,
		      u32 node)
{
	const char *rest = after_name(layout, link, end, word);

	if (node != NO_NODE)
		return layout->graph.links[link].end[end] == node;
	return rest && *rest == ':' && !strcmp(rest + 1, layout->cables[link].interface[end]);
}

int layout_find_links(const struct layout *layout, const char *u, const char *v,
		      struct named_links *found)
{
	u32 near = node_called(layout, u), far = node_called(layout, v);
	struct link_set set = {};
	int status;

	*found = (struct named_links){};
	for (u32 link = 0; link < layout->graph.link_count; link++)
		for (unsigned int end = 0; end < 2; end++)
			if (means_end(layout, link, end, u, near) &&
			    means_end(layout, link, !end, v, far))
				*array_push(found->links, found->count) =
					(struct named_link){ link, end };
	if (found->count)
		return 0;
	status = net_find_links(layout->net, near == NO_NODE ? u : layout_name(layout, near),
				far == NO_NODE ? v : layout_name(layout, far), &set);
	for (u32 i = 0; !status && i < set.count; i++) {
		u32 link = set.links[i];
		const char *first = after_name(layout, link, 0, u);
		const char *second = after_name(layout, link, 1, u);
		bool end = near != NO_NODE ? layout->graph.links[link].end[1] == near :
			   second && (!first || second > first);

		*array_push(found->links, found->count) = (struct named_link){ link, end };
	}
	free(set.links);
	return status;
}
