/* SPDX-License-Identifier: GPL-2.0-only */
/* One netlink request and its answers, with the kernel's own words for a refusal. */
#ifndef KERNEL_NETLINK_H
#define KERNEL_NETLINK_H

#include <netlink/attr.h>
#include <netlink/msg.h>
#include <netlink/netlink.h>

#include "base/error.h"

/* Returns 0, or a status from fail() that the request then ends with. */
typedef int netlink_reply_fn(struct nlmsghdr *reply, void *context);

/* A socket of @protocol in the caller's namespace, for nl_socket_free(). */
int netlink_open(int protocol, struct nl_sock **socket);

/*
 * Sends @request, frees it, and gives each answer to @reply, which may be NULL.
 * After a refusal errno is the kernel's, and the message is its explanation.
 */
int netlink_request(struct nl_sock *socket, struct nl_msg *request, netlink_reply_fn *reply,
		    void *context);

#endif
