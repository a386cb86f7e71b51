// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/plural.h"
#include "graph/search.h"
#include "node/avoid.h"
#include "node/reply.h"

#define NAMES_SHOWN 3

/* Gives @fault the names of a link's ends, and its place among parallel links. */
static int describe(struct net *net, u32 number, struct fault_state *fault)
{
	struct link_set parallel = {};
	const char *near, *far;
	struct link link;
	int status = net_link(net, number, &link);

	*fault = (struct fault_state){ .link = number };
	if (status)
		return status;
	status = net_name(net, link.end[0], &near) ?: net_name(net, link.end[1], &far) ?:
		 net_find_links(net, near, far, &parallel);
	if (!status) {
		fault->near = xstrdup(near);
		fault->far = xstrdup(far);
	}
	for (u32 i = 0; parallel.count > 1 && i < parallel.count; i++)
		if (parallel.links[i] == number)
			fault->ordinal = i + 1;
	free(parallel.links);
	link_free(&link);
	return status;
}

/* Link numbers differ between generations. No ordinal stands for any of the parallel links. */
static bool same_link(const struct fault_state *a, const struct fault_state *b)
{
	return (!a->ordinal || !b->ordinal || a->ordinal == b->ordinal) &&
	       ((!strcmp(a->near, b->near) && !strcmp(a->far, b->far)) ||
		(!strcmp(a->near, b->far) && !strcmp(a->far, b->near)));
}

static bool avoids(const struct generation_state *generation, const struct fault_state *link)
{
	for (u32 i = 0; i < generation->fault_count; i++)
		if (generation->faults[i].avoided && same_link(&generation->faults[i], link))
			return true;
	return false;
}

static int allow_one(struct kernel *kernel, u64 fingerprint, u32 link)
{
	struct nl_msg *request = request_new(kernel, FTROUTE_CMD_ALLOW, 0);

	nla_put_u64(request, FTROUTE_A_FAULT_FINGERPRINT, fingerprint);
	nla_put_u32(request, FTROUTE_A_FAULT_LINK, link);
	return request_send(kernel, request, NULL, NULL);
}

static int avoid_one(struct kernel *kernel, struct net *net, u32 link)
{
	struct buffer label = {}, note = {};
	struct fault_state fault;
	int status = describe(net, link, &fault) ?: net_avoid_bytes(net, link, &label) ?:
		     request_upload(kernel, FTROUTE_BLOB_AVOID, &label);

	if (!status) {
		struct nl_msg *request = request_new(kernel, FTROUTE_CMD_AVOID,
						     FTROUTE_MAX_FAULT_NOTE);

		fault_write_note(fault.near, fault.far, fault.ordinal, &note);
		nla_put_u64(request, FTROUTE_A_FAULT_FINGERPRINT,
			    net_summary(net)->params.fingerprint);
		nla_put(request, FTROUTE_A_FAULT_NOTE, note.len, note.data);
		status = request_send(kernel, request, NULL, NULL);
	}
	fault_free(&fault);
	buffer_free(&label);
	buffer_free(&note);
	return status;
}

static void warn_of_lost(const struct search *whole, const struct search *rest)
{
	u32 lost = whole->count - rest->count, shown = 0;
	struct buffer names = {};

	for (u32 i = 0; i < whole->count && shown < NAMES_SHOWN; i++) {
		const char *name = whole->graph->nodes[whole->visits[i].node].name;

		if (search_has(rest, whole->visits[i].node))
			continue;
		put_bytes(&names, ", ", shown++ ? 2 : 0);
		put_bytes(&names, name, strlen(name));
	}
	if (lost)
		warning("the avoided links cut off %u node%s (%.*s%s); 'ftroute avoid --clear' undoes it",
			lost, plural(lost), (int)names.len, (char *)names.data,
			lost > shown ? ", ..." : "");
	buffer_free(&names);
}

static int warn_of_cut(struct net *net, u32 node, const struct link_set *avoided)
{
	struct search whole, rest;
	struct graph graph = {};
	int status = net_graph(net, &graph);

	if (status)
		return status;
	search_init(&whole, &graph);
	search_init(&rest, &graph);
	search_run(&whole, &node, 1, NO_LIMITS);
	search_without(&rest, node, avoided);
	warn_of_lost(&whole, &rest);
	search_free(&whole);
	search_free(&rest);
	graph_free(&graph);
	return 0;
}

static int avoid_all(struct kernel *kernel, const struct generation_state *generation,
		     struct net *net, const struct link_set *links)
{
	struct link_set avoided = {};
	int status = 0;
	u32 done = 0;

	for (u32 i = 0; i < generation->fault_count; i++)
		if (generation->faults[i].avoided)
			link_set_add(&avoided, generation->faults[i].link);
	while (!status && done < links->count)
		status = avoid_one(kernel, net, links->links[done++]);
	for (u32 i = 0; i < done; i++) {
		if (!status)
			link_set_add(&avoided, links->links[i]);
		else if (i + 1 < done && !link_set_has(&avoided, links->links[i]))
			allow_one(kernel, generation->fingerprint, links->links[i]);
	}
	status = status ?: warn_of_cut(net, generation->node_number, &avoided);
	free(avoided.links);
	return status;
}

/* An operator who is about to unplug the link must be told that it has not been drained. */
static int warn_if_in_use(const struct generation_state *active, struct net *net, u32 link)
{
	struct fault_state wanted;
	int status = describe(net, link, &wanted);

	if (!status && !avoids(active, &wanted))
		warning("%s -- %s is still in use, as this NET file is not the active generation, %016llx; run 'ftroute avoid' with that one too",
			wanted.near, wanted.far, active->fingerprint);
	fault_free(&wanted);
	return status;
}

/* Clears the link in both generations, or activate or rollback would avoid it again. */
static int allow(struct kernel *kernel, const struct node_state *state, struct net *net, u32 link)
{
	struct fault_state wanted;
	int status = describe(net, link, &wanted);

	for (u32 i = 0; i < state->generation_count; i++) {
		for (u32 j = 0; !status && j < state->generations[i].fault_count; j++) {
			const struct fault_state *fault = &state->generations[i].faults[j];

			if (fault->avoided && same_link(fault, &wanted))
				status = allow_one(kernel, fault->fingerprint, fault->link);
		}
	}
	fault_free(&wanted);
	return status;
}

int kernel_avoid(struct kernel *kernel, struct net *net, const struct link_set *links, bool clear)
{
	u64 fingerprint = net_summary(net)->params.fingerprint;
	const struct generation_state *generation, *active;
	struct node_state state;
	int status = kernel_state(kernel, &state);

	generation = state_generation(&state, fingerprint);
	active = state_role(&state, GENERATION_ACTIVE);
	if (!status && !generation)
		status = fail(STATUS_INPUT,
			      "this NET file is generation %016llx, which is not loaded; give the one that 'ftroute show' lists",
			      fingerprint);
	if (!status && !clear)
		status = avoid_all(kernel, generation, net, links);
	for (u32 i = 0; !status && i < links->count; i++) {
		if (clear)
			status = allow(kernel, &state, net, links->links[i]);
		else if (active && active != generation)
			status = warn_if_in_use(active, net, links->links[i]);
	}
	node_state_free(&state);
	return status;
}

/* Adds the links of @net that @fault stands for. */
static void find_again(struct net *net, const struct fault_state *fault, struct link_set *links)
{
	struct link_set parallel = {};
	bool found = false;
	u32 node;

	if (!net_find_node(net, fault->near, &node) && !net_find_node(net, fault->far, &node))
		net_find_links(net, fault->near, fault->far, &parallel);
	error_clear();
	for (u32 i = 0; i < parallel.count; i++) {
		if (fault->ordinal && fault->ordinal != i + 1)
			continue;
		link_set_add(links, parallel.links[i]);
		found = true;
	}
	if (!found)
		warning("the avoided link %s -- %s is not in the new generation", fault->near,
			fault->far);
	free(parallel.links);
}

int avoid_carry_over(struct kernel *kernel, const struct generation_state *from, struct net *net)
{
	struct link_set links = {};
	int status;

	for (u32 i = 0; i < from->fault_count; i++)
		if (from->faults[i].avoided)
			find_again(net, &from->faults[i], &links);
	status = kernel_avoid(kernel, net, &links, false);
	free(links.links);
	return status;
}

void avoid_compare(const struct generation_state *from, const struct generation_state *to)
{
	for (u32 i = 0; i < from->fault_count; i++)
		if (from->faults[i].avoided && !avoids(to, &from->faults[i]))
			warning("%s -- %s is no longer avoided; if it should be, run 'ftroute avoid' with this generation's NET file",
				from->faults[i].near, from->faults[i].far);
}
