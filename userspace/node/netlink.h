/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends a netlink request and reads the replies. An error carries the kernel's message. */
#ifndef NODE_NETLINK_H
#define NODE_NETLINK_H

#include <netlink/attr.h>
#include <netlink/msg.h>
#include <netlink/netlink.h>

#include "base/error.h"

/* Returns 0, or a status from fail(), which becomes the result of the request. */
typedef int netlink_reply_fn(struct nlmsghdr *reply, void *context);

/* A socket of @protocol in the caller's namespace, for nl_socket_free(). */
int netlink_open(int protocol, struct nl_sock **socket);

/*
 * Sends @request, frees it, and gives each answer to @reply, which may be NULL.
 * After a refusal errno is the kernel's, and the message is its explanation.
 */
int netlink_request(struct nl_sock *socket, struct nl_msg *request, netlink_reply_fn *reply,
		    void *context);

/* Sends @request and frees it. Its answer, or the refusal, comes to netlink_listen(). */
int netlink_post(struct nl_sock *socket, struct nl_msg *request);

/* Like netlink_request(), for a dump. If it is interrupted, @reply sees only the last attempt. */
int netlink_dump(struct nl_sock *socket, struct nl_msg *request, netlink_reply_fn *reply,
		 void *context);

/* Returns 0 if the request failed with the errno @error, and otherwise @status. */
int netlink_excuse(int status, int error);

/*
 * Waits for notifications or late replies, and passes them to @reply. A timeout is not an error,
 * and a @timeout_ms of -1 waits for ever. If messages were lost, errno is ENOBUFS.
 */
int netlink_listen(struct nl_sock *socket, int timeout_ms, netlink_reply_fn *reply, void *context);

/* A request that begins with @header, and has a page of room. */
struct nl_msg *netlink_message(int type, int flags, const void *header, size_t len);

/* For an absent attribute these give NULL or zeroes. The text is fit to print; free() it. */
struct nlattr *attribute_within(const struct nlattr *nest, int type);
u64 attribute_number(const struct nlattr *attribute);
char *attribute_text(const struct nlattr *attribute);
void attribute_copy(void *to, size_t room, const struct nlattr *attribute);

#endif
