// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <poll.h>
#include <sys/socket.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "node/netlink.h"
#include "topology/text.h"

/* The library's default has no room for a full chunk of an upload. */
#define LONGEST_REQUEST (256 << 10)
#define DUMP_ATTEMPTS 10

struct exchange {
	netlink_reply_fn *reply;
	void *context;
	u32 sequence;		/* 0 to take any message */
	int status;
	int error;
	bool done;
	bool interrupted;	/* what was being dumped changed meanwhile */
};

int netlink_open(int protocol, struct nl_sock **socket)
{
	const int on = 1;

	*socket = xcheck(nl_socket_alloc());
	if (nl_connect(*socket, protocol)) {
		error_set("cannot open a netlink socket: %s", strerror(errno));
		nl_socket_free(*socket);
		*socket = NULL;
		return STATUS_SYSTEM;
	}
	nl_socket_enable_msg_peek(*socket);
	nl_socket_set_buffer_size(*socket, 0, LONGEST_REQUEST);
	setsockopt(nl_socket_get_fd(*socket), SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on));
	setsockopt(nl_socket_get_fd(*socket), SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on));
	return 0;
}

/* The extended acknowledgement's text, or NULL. */
static const char *extack_message(struct nlmsghdr *end)
{
	int skipped = end->nlmsg_type == NLMSG_ERROR ? sizeof(struct nlmsgerr) : sizeof(int);
	struct nlattr *text;

	if (!(end->nlmsg_flags & NLM_F_ACK_TLVS))
		return NULL;
	text = nlmsg_find_attr(end, skipped, NLMSGERR_ATTR_MSG);
	return text ? nla_get_string(text) : NULL;
}

static int refusal(struct nlmsghdr *end, int error)
{
	const char *text = extack_message(end);

	if (!text && error == EPERM)
		return fail(STATUS_SYSTEM, "no permission: run this as root, or with CAP_NET_ADMIN");
	return fail(STATUS_SYSTEM, "%s", text ?: strerror(error));
}

static void take(struct exchange *exchange, struct nlmsghdr *message)
{
	if (exchange->sequence && message->nlmsg_seq != exchange->sequence)
		return;
	if (message->nlmsg_flags & NLM_F_DUMP_INTR)
		exchange->interrupted = true;
	if (message->nlmsg_type == NLMSG_ERROR || message->nlmsg_type == NLMSG_DONE) {
		exchange->done = true;
		exchange->error = max_t(int, -*(int *)nlmsg_data(message), 0);
		if (exchange->error)
			exchange->status = refusal(message, exchange->error);
	} else if (exchange->reply && !exchange->status) {
		exchange->status = exchange->reply(message, exchange->context);
	}
}

static int receive(struct nl_sock *socket, struct exchange *exchange)
{
	struct sockaddr_nl sender;
	unsigned char *bytes;
	int len = nl_recv(socket, &sender, &bytes, NULL);

	if (len <= 0)
		return fail(STATUS_SYSTEM, "no answer from the kernel: %s", nl_geterror(len));
	for (struct nlmsghdr *message = (void *)bytes; !sender.nl_pid && nlmsg_ok(message, len);
	     message = nlmsg_next(message, &len))
		take(exchange, message);
	free(bytes);
	return 0;
}

static int transact(struct nl_sock *socket, struct nl_msg *request, struct exchange *exchange)
{
	int sent = nl_send_auto(socket, request), status = 0;

	exchange->sequence = nlmsg_hdr(request)->nlmsg_seq;
	if (sent < 0)
		status = fail(STATUS_SYSTEM, "cannot send to the kernel: %s", nl_geterror(sent));
	while (!status && !exchange->done)
		status = receive(socket, exchange);
	return status ?: exchange->status;
}

int netlink_request(struct nl_sock *socket, struct nl_msg *request, netlink_reply_fn *reply,
		    void *context)
{
	struct exchange exchange = { .reply = reply, .context = context };
	int status = transact(socket, request, &exchange);

	nlmsg_free(request);
	errno = exchange.error;
	return status;
}

int netlink_post(struct nl_sock *socket, struct nl_msg *request)
{
	int sent;

	nl_complete_msg(socket, request);
	nlmsg_hdr(request)->nlmsg_flags &= ~NLM_F_ACK;
	sent = nl_send(socket, request);
	nlmsg_free(request);
	return sent < 0 ? fail(STATUS_SYSTEM, "cannot send to the kernel: %s", nl_geterror(sent)) : 0;
}

static int keep(struct nlmsghdr *reply, void *context)
{
	struct buffer *kept = context;

	put_bytes(kept, reply, reply->nlmsg_len);
	while (kept->len % NLMSG_ALIGNTO)
		put_u8(kept, 0);
	return 0;
}

int netlink_dump(struct nl_sock *socket, struct nl_msg *request, netlink_reply_fn *reply,
		 void *context)
{
	struct exchange exchange;
	struct buffer kept = {};
	int attempts = 0, status;

	nlmsg_hdr(request)->nlmsg_flags |= NLM_F_DUMP;
	do {
		exchange = (struct exchange){ .reply = keep, .context = &kept };
		kept.len = 0;
		status = transact(socket, request, &exchange);
	} while (!status && exchange.interrupted && ++attempts < DUMP_ATTEMPTS);
	if (!status && exchange.interrupted)
		warning("the kernel's state keeps changing, so some of it may have been missed");
	for (size_t at = 0; !status && at < kept.len;) {
		struct nlmsghdr *message = (void *)(kept.data + at);

		at += NLMSG_ALIGN(message->nlmsg_len);
		status = reply(message, context);
	}
	buffer_free(&kept);
	nlmsg_free(request);
	errno = exchange.error;
	return status;
}

int netlink_excuse(int status, int error)
{
	if (!status || errno != error)
		return status;
	error_clear();
	return 0;
}

int netlink_listen(struct nl_sock *socket, int timeout_ms, netlink_reply_fn *reply, void *context)
{
	struct pollfd waiting = { .fd = nl_socket_get_fd(socket), .events = POLLIN };
	struct exchange exchange = { .reply = reply, .context = context };

	if (poll(&waiting, 1, timeout_ms) <= 0)
		return 0;
	if (receive(socket, &exchange))
		return STATUS_SYSTEM;
	errno = exchange.error;
	return exchange.status;
}

struct nl_msg *netlink_message(int type, int flags, const void *header, size_t len)
{
	struct nl_msg *message = xcheck(nlmsg_alloc_simple(type, flags));

	nlmsg_append(message, (void *)header, len, NLMSG_ALIGNTO);
	return message;
}

struct nlattr *attribute_within(const struct nlattr *nest, int type)
{
	return nest ? nla_find(nla_data(nest), nla_len(nest), type) : NULL;
}

u64 attribute_number(const struct nlattr *attribute)
{
	switch (attribute ? nla_len(attribute) : 0) {
	case sizeof(u8):
		return nla_get_u8(attribute);
	case sizeof(u16):
		return nla_get_u16(attribute);
	case sizeof(u32):
		return nla_get_u32(attribute);
	case sizeof(u64):
		return nla_get_u64(attribute);
	default:
		return 0;
	}
}

char *attribute_text(const struct nlattr *attribute)
{
	char *text = attribute ? xstrndup(nla_data(attribute), nla_len(attribute)) : NULL;
	size_t len;
	u32 code;

	/* An interface's name, or one heard on the wire, can be any bytes. */
	for (char *at = text; at && *at; at += len ?: 1) {
		len = utf8_get(at, &code);
		if (!len || code < ' ')
			*at = '?';
	}
	return text;
}

void attribute_copy(void *to, size_t room, const struct nlattr *attribute)
{
	memset(to, 0, room);
	if (attribute)
		memcpy(to, nla_data(attribute), min_t(size_t, room, nla_len(attribute)));
}
