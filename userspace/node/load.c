// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <net/if.h>

#include "base/memory.h"
#include "node/avoid.h"
#include "node/follow.h"
#include "node/load.h"
#include "node/notes.h"
#include "node/request.h"
#include "node/route_sync.h"
#include "node/tunnel_loop.h"
#include "node/tunnel_sync.h"

#define ATTACHMENT_BYTES (NLA_HDRLEN + NLA_HDRLEN + IFNAMSIZ + NLA_HDRLEN + sizeof(u32))

const struct flag hello_flags[] = {
	{ .name = "--hello-interval", .values = "MS",
	  .help = "time between hellos (at first 100)" },
	{ .name = "--hello-multiplier", .values = "N",
	  .help = "missed hellos that make a link dead (at first 3)" },
	{}
};

struct loading {
	struct kernel *kernel;
	const struct load *load;
	u64 fingerprint;
	struct node_state before;
	const struct generation_state *active;	/* before, or NULL */
	struct placement was;
	struct route_target target;
	struct route_plan plan;
	struct tunnel_list tunnels;		/* ours and the user's */
};

/* With a NULL @fingerprint the module picks the generation. */
static int command(struct kernel *kernel, u8 number, const u64 *fingerprint)
{
	struct nl_msg *request = request_new(kernel, number, 0);

	if (fingerprint)
		nla_put_u64(request, FTROUTE_A_GENERATION_FINGERPRINT, *fingerprint);
	return request_send(kernel, request, NULL, NULL);
}

static bool is_repeat(const struct load *load, u32 i)
{
	return i && !strcmp(load->attachments[i].interface, load->attachments[i - 1].interface);
}

static int check_interfaces(struct kernel *kernel, const struct load *load)
{
	for (u32 i = 0; i < load->attachment_count; i++) {
		const char *name = load->attachments[i].interface;
		struct device device;
		int status;

		if (is_repeat(load, i) || tunnel_plan_find(&load->tunnels, name))
			continue;
		status = device_find(kernel, name, 0, &device);
		if (status)
			return status;
		if (device.index && !device.up)
			warning("%s is down; run 'ip link set %s up'", name, name);
		if (device.index)
			continue;
		if (!load->allow_missing)
			return fail(STATUS_INPUT,
				    "there is no interface '%s'; if it comes later, add --allow-missing",
				    name);
		warning("there is no interface '%s' yet; it is used once it appears", name);
	}
	return 0;
}

static int place(struct loading *loading, struct placement *placement)
{
	struct device device = {};
	int status = follow_placement(loading->kernel, &loading->before, &loading->was);

	*placement = loading->load->placement;
	if (!loading->load->resets_placement)
		placement_inherit(placement, &loading->was);
	if (!status && loading->before.name)
		status = device_find(loading->kernel, NULL, loading->before.ifindex, &device);
	return status ?: placement_resolve(loading->kernel, placement, &loading->was, &device,
					   &loading->target);
}

static int make_plan(struct loading *loading)
{
	const struct load *load = loading->load;
	struct placement placement;
	struct prefix *taken = NULL;
	u32 count = 0;
	int status = place(loading, &placement) ?:
		     routes_taken(loading->kernel, &loading->target, &taken, &count);

	/* The route of a pool must not take the far end of a tunnel from the default route. */
	for (u32 i = 0; i < load->tunnels.count; i++)
		*array_push(taken, count) = load->tunnels.all[i].remote.address;
	status = status ?: route_plan_make(&loading->plan, load->net, load->node, load->peers,
					   load->peer_count, taken, count);
	loading->plan.placement = placement;
	if (load->peers && load->path)
		loading->plan.net_path = realpath(load->path, NULL);
	free(taken);
	return status;
}

/* The module learns from the node's own entry which prefixes it shares. */
static int directory_bytes(const struct load *load, struct buffer *bytes)
{
	struct ftr_peer own;
	u32 *nodes = NULL, count = 0, i = 0;
	int status = net_peer(load->net, load->node, &own);

	if (status || !load->peers || !own.shares.len)
		return status ?:
		       net_directory_bytes(load->net, load->peers, load->peer_count, bytes);
	for (; i < load->peer_count && load->peers[i] < load->node; i++)
		*array_push(nodes, count) = load->peers[i];
	*array_push(nodes, count) = load->node;
	for (; i < load->peer_count; i++)
		if (load->peers[i] != load->node)
			*array_push(nodes, count) = load->peers[i];
	status = net_directory_bytes(load->net, nodes, count, bytes);
	free(nodes);
	return status;
}

static int upload(const struct loading *loading)
{
	struct buffer table = {}, directory = {}, note = {};
	const struct load *load = loading->load;
	struct route_plan plan = loading->plan;
	int status;

	plan.tunnels = load->tunnels;
	route_plan_write(&plan, &note);
	status = net_table_bytes(load->net, load->node, &table) ?:
		 directory_bytes(load, &directory) ?:
		 request_upload(loading->kernel, FTROUTE_BLOB_TABLE, &table) ?:
		 request_upload(loading->kernel, FTROUTE_BLOB_DIRECTORY, &directory) ?:
		 request_upload(loading->kernel, FTROUTE_BLOB_NOTE, &note);
	buffer_free(&table);
	buffer_free(&directory);
	buffer_free(&note);
	return status;
}

static int commit(const struct loading *loading, bool stage)
{
	const struct load *load = loading->load;
	struct nl_msg *request = request_new(loading->kernel, FTROUTE_CMD_LOAD,
					     load->attachment_count * ATTACHMENT_BYTES);

	for (u32 i = 0; i < load->attachment_count; i++) {
		struct nlattr *use = nla_nest_start(request, FTROUTE_A_LOAD_USE | NLA_F_NESTED);

		nla_put_string(request, FTROUTE_A_USE_IFNAME, load->attachments[i].interface);
		if (load->attachments[i].port != FTR_NO_PORT)
			nla_put_u32(request, FTROUTE_A_USE_PORT, load->attachments[i].port);
		nla_nest_end(request, use);
	}
	if (stage)
		nla_put_flag(request, FTROUTE_A_LOAD_STAGE);
	if (load->hello_ms)
		nla_put_u32(request, FTROUTE_A_LOAD_HELLO_INTERVAL, load->hello_ms);
	if (load->hello_multiplier)
		nla_put_u32(request, FTROUTE_A_LOAD_HELLO_MULTIPLIER, load->hello_multiplier);
	/* The module of release 0.1 does not poll, and would refuse the attribute. */
	if (load->polls == POLLS_OFF || (load->polls == POLLS_ON && loading->before.polls_off))
		nla_put_u32(request, FTROUTE_A_LOAD_POLLS, load->polls == POLLS_ON);
	return request_send(loading->kernel, request, NULL, NULL);
}

static bool avoids_links(const struct generation_state *generation)
{
	for (u32 i = 0; generation && i < generation->fault_count; i++)
		if (generation->faults[i].avoided)
			return true;
	return false;
}

/* A generation that inherits avoided links is staged first, so that no packet crosses one. */
static int switch_over(const struct loading *loading)
{
	const struct load *load = loading->load;
	int status;

	if (!avoids_links(loading->active))
		return commit(loading, load->stage);
	status = commit(loading, true) ?:
		 avoid_carry_over(loading->kernel, loading->active, load->net);
	if (status || load->stage)
		return status;
	return command(loading->kernel, FTROUTE_CMD_ACTIVATE, &loading->fingerprint);
}

static void restore_generations(struct kernel *kernel, const struct node_state *before,
				const struct node_state *now)
{
	const struct generation_state *was = state_role(before, GENERATION_ACTIVE);
	const struct generation_state *is = was ? state_generation(now, was->fingerprint) : NULL;

	if (is && is->role != GENERATION_ACTIVE)
		command(kernel, is->role == GENERATION_PREVIOUS ? FTROUTE_CMD_ROLLBACK :
			FTROUTE_CMD_ACTIVATE, NULL);
	for (u32 i = 0; i < now->generation_count; i++)
		if (!state_generation(before, now->generations[i].fingerprint))
			command(kernel, FTROUTE_CMD_UNLOAD,
				before->name ? &now->generations[i].fingerprint : NULL);
}

/* Returns to the state @before, and keeps the message of the failure that made this necessary. */
static void restore(struct kernel *kernel, const struct node_state *before)
{
	char *message = xstrdup(error_message());
	struct placement tried = {};
	struct node_state now;

	if (!kernel_generations(kernel, &now)) {
		follow_placement(kernel, &now, &tried);
		restore_generations(kernel, before, &now);
	}
	follow_generations(kernel, &tried, false);
	node_state_free(&now);
	error_set("%s", message);
	free(message);
}

static int prepare_tunnels(struct loading *loading)
{
	const struct load *load = loading->load;
	struct kernel *kernel = loading->kernel;
	int status = tunnels_make(kernel, &loading->before, &load->tunnels, load->private_key);

	loading->tunnels.at_boot = load->allow_missing;
	for (u32 i = 0; !status && i < load->attachment_count; i++)
		if (!is_repeat(load, i))
			status = tunnel_list_add(kernel, &loading->tunnels,
						 load->attachments[i].interface);
	return status ?: tunnel_loops_foresee(kernel, &loading->tunnels, &loading->plan,
					      &loading->target);
}

/* The routes are tried first, because the commit discards the inactive generation for good. */
static int change(struct loading *loading)
{
	bool in_place = loading->active && loading->active->fingerprint == loading->fingerprint;
	struct kernel *kernel = loading->kernel;
	int status = prepare_tunnels(loading);

	if (!status && loading->before.name)
		status = follow_ahead(kernel, &loading->before, &loading->plan, in_place) ?:
			 (in_place ? tunnel_loops_find(kernel, &loading->tunnels,
						       loading->target.table) : 0);
	status = status ?: switch_over(loading) ?:
		 follow_generations(kernel, &loading->was, true) ?:
		 tunnel_loops_find(kernel, &loading->tunnels, 0);
	/* These are the words of the module of release 0.1, which do not say what to do. */
	if (status && strstr(error_message(), "format version is unknown"))
		status = fail(STATUS_SYSTEM, "the loaded module is too old for a NET file of version %u; upgrade the module, or compile with --net-version 1",
			      net_summary(loading->load->net)->params.version);
	if (status)
		restore(loading->kernel, &loading->before);
	return status;
}

static int check_node(const struct node_state *before, const struct load *load)
{
	const char *name;
	int status = net_name(load->net, load->node, &name);

	if (!status && before->name && strcmp(before->name, name) != 0)
		return fail(STATUS_INPUT, "this is node '%s'; run 'ftroute unload' to make it '%s'",
			    before->name, name);
	return status;
}

int kernel_load(struct kernel *kernel, const struct load *load)
{
	struct loading loading = {
		.kernel = kernel,
		.load = load,
		.fingerprint = net_summary(load->net)->params.fingerprint,
	};
	int status = kernel_state(kernel, &loading.before);

	loading.active = state_role(&loading.before, GENERATION_ACTIVE);
	status = status ?: check_node(&loading.before, load) ?: check_interfaces(kernel, load) ?:
		 make_plan(&loading) ?: upload(&loading) ?: change(&loading);
	free(loading.tunnels.all);
	route_plan_free(&loading.plan);
	node_state_free(&loading.before);
	return status;
}

/* Mends the tunnels of the generation that is to become active, and lists all that are in use. */
static int prepare_swap(struct kernel *kernel, const struct node_state *state,
			const struct generation_state *next, const struct placement *was,
			struct tunnel_list *tunnels)
{
	struct route_target target;
	struct route_plan plan;
	struct device device;
	int status = kernel_route_plan(kernel, next->fingerprint, &plan) ?:
		     device_find(kernel, NULL, state->ifindex, &device) ?:
		     placement_resolve(kernel, &plan.placement, was, &device, &target) ?:
		     tunnels_make(kernel, state, &plan.tunnels, NULL);

	for (u32 i = 0; !status && i < state->interface_count; i++)
		status = tunnel_list_add(kernel, tunnels, state->interfaces[i].name);
	status = status ?: tunnel_loops_foresee(kernel, tunnels, &plan, &target);
	route_plan_free(&plan);
	return status;
}

static int swap_generations(struct kernel *kernel, u8 how)
{
	const struct generation_state *next;
	struct tunnel_list tunnels = {};
	struct node_state before;
	struct placement was;
	int status = kernel_state(kernel, &before) ?: follow_placement(kernel, &before, &was);

	next = state_role(&before, how == FTROUTE_CMD_ACTIVATE ? GENERATION_STAGED :
			  GENERATION_PREVIOUS);
	if (!status && next)
		status = prepare_swap(kernel, &before, next, &was, &tunnels);
	status = status ?: command(kernel, how, NULL);
	if (!status) {
		status = follow_generations(kernel, &was, true) ?:
			 tunnel_loops_find(kernel, &tunnels, 0);
		if (status)
			restore(kernel, &before);
		else if (before.generation_count > 1)
			avoid_compare(&before.generations[0], &before.generations[1]);
	}
	free(tunnels.all);
	node_state_free(&before);
	return status;
}

int kernel_activate(struct kernel *kernel)
{
	return swap_generations(kernel, FTROUTE_CMD_ACTIVATE);
}

int kernel_rollback(struct kernel *kernel)
{
	return swap_generations(kernel, FTROUTE_CMD_ROLLBACK);
}

int kernel_unload(struct kernel *kernel)
{
	return netlink_excuse(command(kernel, FTROUTE_CMD_UNLOAD, NULL), ENODEV) ?:
	       tunnels_prune(kernel, &(struct node_state){});
}

int kernel_unload_inactive(struct kernel *kernel)
{
	const struct generation_state *inactive;
	struct node_state state;
	int status = kernel_generations(kernel, &state);

	inactive = state_role(&state, GENERATION_STAGED) ?: state_role(&state, GENERATION_PREVIOUS);
	if (!status && inactive)
		status = command(kernel, FTROUTE_CMD_UNLOAD,
				 state.generation_count > 1 ? &inactive->fingerprint : NULL) ?:
			 follow_generations(kernel, NULL, false);
	node_state_free(&state);
	return status;
}
