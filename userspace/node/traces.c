// SPDX-License-Identifier: GPL-2.0-only
#include "base/clock.h"
#include "base/memory.h"
#include "graph/prefix.h"
#include "node/request.h"
#include "node/traces.h"

/* The module remembers the last 64 requests of all users. */
#define AT_ONCE 32

/* The packet is sent again if no answer comes. The last wait allows for 2 s on the hold queue. */
static const u32 waits_ms[] = { 500, 1000, 3000 };

struct tracing {
	struct kernel *kernel;
	const struct trace_request *requests;
	struct live_path *paths;
	u32 first_sequence;	/* answers to earlier traces on this socket may still come */
	u32 *sent;		/* the request for each sequence number from there on */
	u32 sent_count;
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

static void parse_path(struct nlmsghdr *reply, struct live_path *path)
{
	struct nlattr *at[FTROUTE_A_TRACE_MAX + 1], *hop;
	int left;

	reply_parse(reply, at, FTROUTE_A_TRACE_MAX);
	path->reason = reason_of(attribute_number(at[FTROUTE_A_TRACE_OUTCOME]));
	path->delivered = !path->reason;
	path->truncated = at[FTROUTE_A_TRACE_TRUNCATED];
	path->timed = at[FTROUTE_A_TRACE_RTT];
	path->rtt_us = attribute_number(at[FTROUTE_A_TRACE_RTT]);
	path->says_other = at[FTROUTE_A_TRACE_OTHER_GENERATION];
	path->other_generation = attribute_number(at[FTROUTE_A_TRACE_OTHER_GENERATION]);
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
}

static int take_answer(struct nlmsghdr *reply, void *context)
{
	const struct tracing *tracing = context;
	u32 number = reply->nlmsg_seq - tracing->first_sequence;

	if (number < tracing->sent_count && !tracing->paths[tracing->sent[number]].hop_count)
		parse_path(reply, &tracing->paths[tracing->sent[number]]);
	return 0;
}

/* An answer that did not fit in the socket is as good as lost on the way. */
static int await_answer(struct tracing *tracing, int timeout_ms)
{
	return netlink_excuse(netlink_listen(tracing->kernel->generic, timeout_ms, take_answer,
					     tracing), ENOBUFS);
}

static int send_trace(struct tracing *tracing, u32 index)
{
	const struct trace_request *trace = &tracing->requests[index];
	struct nl_msg *request = request_new(tracing->kernel, FTROUTE_CMD_TRACE,
					     trace->name ? strlen(trace->name) : 0);

	if (trace->name) {
		nla_put_string(request, FTROUTE_A_TRACE_NAME, trace->name);
	} else if (trace->address.family) {
		nla_put(request, FTROUTE_A_TRACE_ADDRESS, family_bits(trace->address.family) / 8,
			trace->address.address);
	} else {
		nla_put_u64(request, FTROUTE_A_TRACE_FINGERPRINT, trace->fingerprint);
		nla_put_u32(request, FTROUTE_A_TRACE_NODE, trace->node);
	}
	if (trace->flow)
		nla_put_u32(request, FTROUTE_A_TRACE_FLOW, trace->flow);
	if (trace->limit)
		nla_put_u32(request, FTROUTE_A_TRACE_LIMIT, trace->limit);
	*array_push(tracing->sent, tracing->sent_count) = index;
	return netlink_post(tracing->kernel->generic, request) ?: await_answer(tracing, 0);
}

/* Sends the next few unanswered requests from *@next on, and waits for their answers. */
static int send_some(struct tracing *tracing, u32 *next, u32 count, u32 wait_ms)
{
	u32 awaited = *next, sent = 0;
	int status = 0;
	u64 now, end;

	for (; !status && *next < count && sent < AT_ONCE; ++*next) {
		if (tracing->paths[*next].hop_count)
			continue;
		status = send_trace(tracing, *next);
		sent++;
	}
	end = clock_now() + wait_ms * MILLISECOND;
	while (!status && awaited < *next && (now = clock_now()) < end) {
		if (tracing->paths[awaited].hop_count)
			awaited++;
		else
			status = await_answer(tracing, DIV_ROUND_UP(end - now, MILLISECOND));
	}
	return status;
}

int kernel_traces(struct kernel *kernel, const struct trace_request *requests,
		  struct live_path *paths, u32 count)
{
	struct tracing tracing = {
		.kernel = kernel,
		.requests = requests,
		.paths = paths,
		.first_sequence = nl_socket_use_seq(kernel->generic) + 1,
	};
	int status = 0;

	for (u32 i = 0; i < count; i++)
		paths[i] = (struct live_path){ .reason = "lost" };
	for (size_t i = 0; i < ARRAY_SIZE(waits_ms); i++)
		for (u32 next = 0; !status && next < count;)
			status = send_some(&tracing, &next, count, waits_ms[i]);
	free(tracing.sent);
	return request_status(status);
}

void live_path_free(struct live_path *path)
{
	for (u32 i = 0; i < path->hop_count; i++)
		free(path->hops[i].name);
	free(path->hops);
	*path = (struct live_path){};
}

const char *live_path_failure(const struct live_path *path)
{
	if (!strcmp(path->reason, "unreachable"))
		return "dead links cut the node off";
	if (!strcmp(path->reason, "lost"))
		return "the packet was lost on its way there or back";
	return "no route was found, though there may be one";
}
