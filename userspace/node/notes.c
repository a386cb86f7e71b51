// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "node/notes.h"
#include "node/request.h"

struct note {
	u64 fingerprint;
	struct buffer bytes;
};

static int take_piece(struct nlmsghdr *reply, void *context)
{
	struct nlattr *data = reply_find(reply, FTROUTE_A_NOTE_DATA);
	struct note *note = context;

	if (data && note->fingerprint ==
	    attribute_number(reply_find(reply, FTROUTE_A_NOTE_FINGERPRINT)))
		put_bytes(&note->bytes, nla_data(data), nla_len(data));
	return 0;
}

int kernel_route_plan(struct kernel *kernel, u64 fingerprint, struct route_plan *plan)
{
	struct note note = { .fingerprint = fingerprint };
	int status;

	*plan = (struct route_plan){};
	status = request_dump(kernel, FTROUTE_CMD_NOTE_GET, take_piece, &note) ?:
		 route_plan_read(plan, (struct ftr_bytes){ note.bytes.data, note.bytes.len });
	buffer_free(&note.bytes);
	return status;
}

char *kernel_node_name(struct kernel *kernel, u64 fingerprint, u32 node)
{
	struct net *net = NULL;
	char *name = NULL;
	const char *found;
	struct route_plan plan;

	if (!kernel_route_plan(kernel, fingerprint, &plan) && plan.net_path &&
	    net_recognise(plan.net_path) && !net_open(plan.net_path, &net)) {
		const struct ftr_params *params = &net_summary(net)->params;

		if (params->fingerprint == fingerprint && node < params->nodes &&
		    !net_name(net, node, &found))
			name = xstrdup(found);
		net_close(net);
	}
	route_plan_free(&plan);
	error_clear();
	return name ?: xasprintf("#%u", node);
}
