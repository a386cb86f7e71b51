/* SPDX-License-Identifier: GPL-2.0-only */
/* Requests of the module's generic netlink family. */
#ifndef NODE_REQUEST_H
#define NODE_REQUEST_H

#include <netlink/genl/genl.h>

#include "base/buffer.h"
#include "ftroute.h"
#include "node/kernel.h"
#include "node/netlink.h"

/* Returns a request with room for at least @bytes of attributes. */
struct nl_msg *request_new(struct kernel *kernel, u8 command, size_t bytes);

/* Turns @status into STATUS_INPUT if errno says that the request itself was at fault. */
int request_status(int status);

/* Like netlink_request(), followed by request_status(). */
int request_send(struct kernel *kernel, struct nl_msg *request, netlink_reply_fn *reply,
		 void *context);

/* A dump of a node that is not loaded is empty. */
int request_dump(struct kernel *kernel, u8 command, netlink_reply_fn *reply, void *context);

/* Sends @bytes for the next load or avoid to take. */
int request_upload(struct kernel *kernel, enum ftroute_blob blob, const struct buffer *bytes);

/* Fills @attributes, by type up to @max; NULL for those that @reply lacks. */
static inline void reply_parse(struct nlmsghdr *reply, struct nlattr **attributes, int max)
{
	nla_parse(attributes, max, nlmsg_attrdata(reply, GENL_HDRLEN),
		  nlmsg_attrlen(reply, GENL_HDRLEN), NULL);
}

static inline struct nlattr *reply_find(struct nlmsghdr *reply, int type)
{
	return nlmsg_find_attr(reply, GENL_HDRLEN, type);
}

#endif
