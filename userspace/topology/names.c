// SPDX-License-Identifier: GPL-2.0-only
/* Gives every node a unique name. */
#include "base/memory.h"
#include "graph/name.h"
#include "topology/draft.h"

int name_clean(const char *text, char **name)
{
	size_t len;

	*name = name_normalize(text);
	if (!*name)
		return fail(STATUS_INPUT, CONTROL_IN_NAME);
	len = strlen(*name);
	if (!len || len > FTR_MAX_NAME) {
		free(*name);
		*name = NULL;
	}
	if (len > FTR_MAX_NAME)
		return fail(STATUS_INPUT, "a name has %zu bytes; the limit is %u", len,
			    FTR_MAX_NAME);
	return 0;
}

static int name_by_id(struct draft *draft, u32 node, char **name)
{
	draft->place.line = draft->nodes[node].line;
	if (name_clean(lookup_key(&draft->ids, node), name))
		return STATUS_INPUT;
	return *name ? 0 : fail(STATUS_INPUT, "a node has an empty name");
}

/* Renames the node to "label-id". The label is cut to fit, and a count is added if needed. */
static int add_id(struct draft *draft, u32 node, struct lookup *names)
{
	char **name = &draft->nodes[node].node.name, *label = *name, *id;

	if (name_by_id(draft, node, &id))
		return STATUS_INPUT;
	if (strlen(id) > FTR_MAX_NAME / 2 || !strcmp(id, label)) {
		free(id);
		id = xasprintf("%u", node);
	}
	*name = NULL;
	for (u32 try = 1; !*name || !lookup_add(names, *name, strlen(*name), NULL); try++) {
		char *suffix = try > 1 ? xasprintf("-%s-%u", id, try) : xasprintf("-%s", id);
		int len = (int)strnlen(label, FTR_MAX_NAME - strlen(suffix));

		while ((label[len] & 0xc0) == 0x80)
			len--;
		free(*name);
		*name = xasprintf("%.*s%s", len, label, suffix);
		free(suffix);
	}
	free(label);
	free(id);
	return 0;
}

/* No node keeps a shared label, because a command that names it would get an arbitrary one. */
static int add_ids(struct draft *draft, struct lookup *names, const bool *shared)
{
	u32 count = 0, first = 0;

	for (u32 node = 0; node < draft->node_count; node++) {
		const char *name = draft->nodes[node].node.name;

		if (!shared[lookup_find(names, name, strlen(name))])
			continue;
		if (add_id(draft, node, names))
			return STATUS_INPUT;
		if (!count++)
			first = node;
	}
	place_warn(&draft->place, draft->nodes[first].line,
		   "%u nodes share labels, so their ids are added, as in '%s'", count,
		   draft->nodes[first].node.name);
	return 0;
}

int draft_name_nodes(struct draft *draft)
{
	bool *shared = xcalloc(draft->node_count, sizeof(*shared));
	struct lookup names = {};
	int status = 0;

	for (u32 node = 0; !status && node < draft->node_count; node++) {
		char **name = &draft->nodes[node].node.name;
		u32 number;

		if (!*name)
			status = name_by_id(draft, node, name);
		if (!status && !lookup_add(&names, *name, strlen(*name), &number))
			shared[number] = true;
	}
	if (!status && names.count < draft->node_count)
		status = add_ids(draft, &names, shared);
	if (!status)
		draft->place.line = 0;
	lookup_free(&names);
	free(shared);
	return status;
}
