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

int kernel_fib(struct kernel *kernel, u64 fingerprint, struct fib *fib)
{
	struct note note = { .fingerprint = fingerprint };
	int status;

	*fib = (struct fib){};
	status = request_dump(kernel, FTROUTE_CMD_NOTE_GET, take_piece, &note) ?:
		 fib_read(fib, (struct ftr_bytes){ note.bytes.data, note.bytes.len });
	buffer_free(&note.bytes);
	return status;
}

char *kernel_node_name(struct kernel *kernel, u64 fingerprint, u32 node)
{
	struct net *net = NULL;
	char *name = NULL;
	const char *found;
	struct fib fib;

	if (!kernel_fib(kernel, fingerprint, &fib) && fib.net_path &&
	    net_recognise(fib.net_path) && !net_open(fib.net_path, &net)) {
		const struct ftr_params *params = &net_summary(net)->params;

		if (params->fingerprint == fingerprint && node < params->nodes &&
		    !net_name(net, node, &found))
			name = xstrdup(found);
		net_close(net);
	}
	fib_free(&fib);
	error_clear();
	return name ?: xasprintf("#%u", node);
}
