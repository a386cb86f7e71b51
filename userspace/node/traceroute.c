// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "base/suggest.h"
#include "graph/prefix.h"
#include "node/notes.h"
#include "node/peers.h"
#include "node/state.h"
#include "node/traceroute.h"

#define MAX_LIMIT 255

static int refuse_name(const struct peers *peers, const char *name)
{
	struct suggestion near = { .word = name };

	for (u32 i = 0; i < peers->count; i++)
		suggest(&near, peers->list[i].name);
	return fail(STATUS_INPUT, "no node '%.255s' is among this node's peers%s", name, near.hint);
}

static int find_address(struct kernel *kernel, const struct peers *peers, const char *text,
			struct trace_request *request)
{
	const struct peer *peer = NULL;
	struct prefix address;
	int status;

	if (prefix_parse(text, &address))
		return refuse_name(peers, text);
	if (address.len != family_bits(address.family))
		return fail(STATUS_INPUT, "%s is a prefix; give one address in it", text);
	status = peers_find_address(kernel, peers, &address, &peer);
	if (status)
		error_prefix("%s", text);
	*request = (struct trace_request){ .name = peer ? peer->name : NULL, .address = address };
	return status;
}

/* Some flows, and where their paths go. */
struct flows {
	u32 first;
	u32 count;
	struct live_path *paths;
};

static int trace_each(struct kernel *kernel, struct trace_request request, struct flows flows)
{
	struct trace_request *requests = xcalloc(flows.count, sizeof(*requests));
	int status;

	for (u32 i = 0; i < flows.count; i++) {
		requests[i] = request;
		requests[i].flow = flows.first + i;
	}
	status = kernel_traces(kernel, requests, flows.paths, flows.count);
	free(requests);
	return status;
}

static int trace_address(struct kernel *kernel, const char *text, struct flows flows)
{
	struct trace_request request = {};
	struct peers peers;
	int status = kernel_peers(kernel, &peers) ?: find_address(kernel, &peers, text, &request);

	if (!status) {
		error_clear();
		status = trace_each(kernel, request, flows);
	}
	peers_free(&peers);
	return status;
}

static int name_hops(struct kernel *kernel, struct live_path *path)
{
	struct node_state state = {};
	int status = 0;

	for (u32 i = 0; !status && i < path->hop_count; i++) {
		struct live_hop *hop = &path->hops[i];

		if (hop->name)
			continue;
		if (!state.name)
			status = kernel_generations(kernel, &state);
		hop->name = kernel_node_name(kernel, state.generation_count ?
					     state.generations[0].fingerprint : 0, hop->node);
	}
	node_state_free(&state);
	return status;
}

int kernel_trace_flows(struct kernel *kernel, const char *target, u32 first, u32 count,
		       struct live_path *paths)
{
	struct flows flows = { first, count, paths };
	int status = trace_each(kernel, (struct trace_request){ .name = target }, flows);

	if (status == STATUS_INPUT)
		status = trace_address(kernel, target, flows);
	for (u32 i = 0; !status && i < count; i++)
		status = name_hops(kernel, &paths[i]);
	return status;
}

int kernel_traceroute(struct kernel *kernel, const char *target, u32 flow, struct live_path *path)
{
	return kernel_trace_flows(kernel, target, flow, 1, path);
}

/* Returns the hop at which the source last sent the packet out. Later packets start there. */
static u32 last_start(const struct live_path *path)
{
	bool going_back = false;
	u32 start = 0;

	for (u32 i = 0; i < path->hop_count; i++) {
		going_back |= path->hops[i].turned;
		if (going_back && path->hops[i].node == path->hops[0].node) {
			going_back = false;
			start = i;
		}
	}
	return start;
}

static bool went_by(const struct live_path *path, const struct live_hop *hops, u32 count)
{
	for (u32 i = 0; i < count && i < path->hop_count; i++)
		if (path->hops[i].node != hops[i].node)
			return false;
	return path->delivered && path->hop_count == count;
}

static void set_time(struct live_hop *hop, const struct live_path *path)
{
	hop->timed = path->timed;
	hop->rtt_us = path->rtt_us;
}

void kernel_time_hops(struct kernel *kernel, u32 flow, struct live_path *path)
{
	struct trace_request requests[MAX_LIMIT];
	struct live_path answers[MAX_LIMIT];
	struct live_hop *hops, *last;
	u32 count;

	if (!path->delivered || path->truncated || !path->timed)
		return;
	hops = &path->hops[last_start(path)];
	last = &path->hops[path->hop_count - 1];
	count = min_t(u32, last - hops, MAX_LIMIT);
	for (u32 i = 0; i < count; i++)
		requests[i] = (struct trace_request){
			.name = last->name, .flow = flow, .limit = i + 1,
		};
	set_time(last, path);
	if (kernel_traces(kernel, requests, answers, count))
		error_clear();
	for (u32 i = 0; i < count; i++) {
		if (went_by(&answers[i], hops, i + 2))
			set_time(&hops[i + 1], &answers[i]);
		live_path_free(&answers[i]);
	}
}
