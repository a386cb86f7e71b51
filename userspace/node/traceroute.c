// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "node/notes.h"
#include "node/request.h"
#include "node/state.h"
#include "node/traceroute.h"

/* The packet is sent again if no answer comes. The last wait allows for 2 s on the hold queue. */
static const u32 waits_ms[] = { 500, 1000, 3000 };

struct tracing {
	struct live_path *path;
	u32 first_sequence;	/* answers to earlier traces on this socket may still come */
	bool answered;
};

static const char *reason_of(enum ftroute_outcome outcome)
{
	switch (outcome) {
	case FTROUTE_OUTCOME_DELIVERED:
		return NULL;
	case FTROUTE_OUTCOME_UNREACHABLE:
		return "unreachable";
	default:
		return "undecided";
	}
}

static int take_trace(struct nlmsghdr *reply, void *context)
{
	struct tracing *tracing = context;
	struct live_path *path = tracing->path;
	struct nlattr *hop;
	int left;

	if (tracing->answered || (int)(reply->nlmsg_seq - tracing->first_sequence) < 0)
		return 0;
	tracing->answered = true;
	path->reason = reason_of(attribute_number(reply_find(reply, FTROUTE_A_TRACE_OUTCOME)));
	path->delivered = !path->reason;
	path->truncated = reply_find(reply, FTROUTE_A_TRACE_TRUNCATED);
	nlmsg_for_each_attr(hop, reply, GENL_HDRLEN, left) {
		if (nla_type(hop) != FTROUTE_A_TRACE_HOP)
			continue;
		*array_push(path->hops, path->hop_count) = (struct live_hop){
			.node = attribute_number(attribute_within(hop, FTROUTE_A_HOP_NODE)),
			.name = attribute_text(attribute_within(hop, FTROUTE_A_HOP_NAME)),
			.turned = attribute_within(hop, FTROUTE_A_HOP_TURNED),
			.repaired = attribute_within(hop, FTROUTE_A_HOP_REPAIRED),
		};
	}
	return 0;
}

static int send_and_wait(struct kernel *kernel, const char *node, u32 wait_ms,
			 struct tracing *tracing)
{
	struct nl_msg *request = request_new(kernel, FTROUTE_CMD_TRACE, strlen(node));
	u64 now = clock_now(), end = now + wait_ms * MILLISECOND;
	int status;

	nla_put_string(request, FTROUTE_A_TRACE_NAME, node);
	status = request_send(kernel, request, take_trace, tracing);
	for (; !status && !tracing->answered && now < end; now = clock_now())
		status = netlink_listen(kernel->generic, DIV_ROUND_UP(end - now, MILLISECOND),
					take_trace, tracing);
	return status;
}

static int take_peer(struct nlmsghdr *reply, void *near)
{
	char *name = attribute_text(reply_find(reply, FTROUTE_A_PEER_NAME));

	if (name)
		suggest(near, name);
	free(name);
	return 0;
}

static int refuse_name(struct kernel *kernel, const char *node)
{
	struct suggestion near = { .word = node };

	return request_dump(kernel, FTROUTE_CMD_PEER_GET, take_peer, &near) ?:
	       fail(STATUS_INPUT, "no node '%.255s' is among this node's peers%s", node, near.hint);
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

int kernel_traceroute(struct kernel *kernel, const char *node, struct live_path *path)
{
	struct tracing tracing = {
		.path = path,
		.first_sequence = nl_socket_use_seq(kernel->generic),
	};
	int status = 0;

	*path = (struct live_path){ .reason = "lost" };
	for (size_t i = 0; !status && !tracing.answered && i < ARRAY_SIZE(waits_ms); i++)
		status = send_and_wait(kernel, node, waits_ms[i], &tracing);
	if (status == STATUS_INPUT)
		return refuse_name(kernel, node);
	return status ?: name_hops(kernel, path);
}

void live_path_free(struct live_path *path)
{
	for (u32 i = 0; i < path->hop_count; i++)
		free(path->hops[i].name);
	free(path->hops);
	*path = (struct live_path){};
}
