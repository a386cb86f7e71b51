/* SPDX-License-Identifier: GPL-2.0-only */
/* One netlink request and its answers, with the kernel's own words for a refusal. */
#ifndef NODE_NETLINK_H
#define NODE_NETLINK_H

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

/* The same for a dump. One that a change interrupts is begun again before @reply sees any of it. */
int netlink_dump(struct nl_sock *socket, struct nl_msg *request, netlink_reply_fn *reply,
		 void *context);

/* The @status of a request, or 0 if the kernel refused it with @error. */
int netlink_excuse(int status, int error);

/*
 * Waits for what comes unasked or late, and gives @reply all that has come. Running out of
 * @timeout_ms, which is -1 for none, is no error. If messages were lost errno is ENOBUFS.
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
