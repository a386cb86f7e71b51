// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <netlink/genl/ctrl.h>

#include "node/events.h"
#include "node/reply.h"

#define BACKLOG_BYTES (1 << 20)

struct monitor {
	struct kernel *kernel;
	node_event_fn *take;
	void *context;
};

/* Once the module is removed no event can come, so the monitor must not go on waiting. */
static int take_control(struct nlmsghdr *message, int family)
{
	const struct genlmsghdr *header = nlmsg_data(message);

	if (header->cmd == CTRL_CMD_DELFAMILY &&
	    (int)attribute_number(reply_find(message, CTRL_ATTR_FAMILY_ID)) == family)
		return fail(STATUS_SYSTEM, "the ftroute module was removed");
	return 0;
}

static int take_message(struct nlmsghdr *message, void *context)
{
	const struct genlmsghdr *header = nlmsg_data(message);
	struct generation_state generation;
	struct monitor *monitor = context;
	struct fault_state fault;
	struct port_state port;
	int status = 0;

	if (message->nlmsg_type == GENL_ID_CTRL)
		return take_control(message, monitor->kernel->family);
	switch (header->cmd) {
	case FTROUTE_CMD_PORT_NTF:
		port_parse(message, &port);
		status = monitor->take(&(struct node_event){ .port = &port }, monitor->context);
		port_free(&port);
		break;
	case FTROUTE_CMD_FAULT_NTF:
		fault_parse(message, &fault);
		fault_name_ends(monitor->kernel, &fault);
		status = monitor->take(&(struct node_event){ .fault = &fault }, monitor->context);
		fault_free(&fault);
		break;
	case FTROUTE_CMD_GENERATION_NTF:
		generation_parse(message, &generation);
		status = monitor->take(&(struct node_event){ .generation = &generation },
				       monitor->context);
		break;
	}
	return status;
}

static int join(struct kernel *kernel, struct nl_sock *socket, const char *family, const char *name)
{
	int group = genl_ctrl_resolve_grp(kernel->generic, family, name);
	int error = group < 0 ? group : nl_socket_add_membership(socket, group);

	return error ? fail(STATUS_SYSTEM, "cannot listen to events: %s", nl_geterror(error)) : 0;
}

int kernel_monitor(struct kernel *kernel, node_event_fn *take, void *context)
{
	struct monitor monitor = { kernel, take, context };
	struct nl_sock *socket;
	int status = netlink_open(NETLINK_GENERIC, &socket);

	if (status)
		return status;
	nl_socket_set_buffer_size(socket, BACKLOG_BYTES, 0);
	status = join(kernel, socket, "nlctrl", "notify") ?:
		 join(kernel, socket, FTROUTE_FAMILY_NAME, FTROUTE_MCGRP_EVENTS);
	while (!status) {
		errno = 0;
		status = netlink_listen(socket, -1, take_message, &monitor);
		if (status && errno == ENOBUFS)
			status = take(&(struct node_event){}, context);
	}
	nl_socket_free(socket);
	return status;
}
