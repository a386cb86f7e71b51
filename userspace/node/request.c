// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>

#include "base/memory.h"
#include "node/request.h"

#define SPARE_BYTES 512

struct nl_msg *request_new(struct kernel *kernel, u8 command, size_t bytes)
{
	struct nl_msg *request = xcheck(nlmsg_alloc_size(bytes + SPARE_BYTES));

	genlmsg_put(request, NL_AUTO_PORT, NL_AUTO_SEQ, kernel->family, 0, 0, command,
		    FTROUTE_FAMILY_VERSION);
	return request;
}

int request_status(int status)
{
	switch (status ? errno : 0) {
	case EINVAL:
	case ENOENT:
	case ERANGE:
	case E2BIG:
		return STATUS_INPUT;
	default:
		return status;
	}
}

int request_send(struct kernel *kernel, struct nl_msg *request, netlink_reply_fn *reply,
		 void *context)
{
	return request_status(netlink_request(kernel->generic, request, reply, context));
}

int request_dump(struct kernel *kernel, u8 command, netlink_reply_fn *reply, void *context)
{
	struct nl_msg *request = request_new(kernel, command, 0);

	return netlink_excuse(netlink_dump(kernel->generic, request, reply, context), ENODEV);
}

int request_upload(struct kernel *kernel, enum ftroute_blob blob, const struct buffer *bytes)
{
	int status = 0;

	for (size_t offset = 0; !status && offset < bytes->len; offset += FTROUTE_MAX_CHUNK) {
		size_t len = min_t(size_t, bytes->len - offset, FTROUTE_MAX_CHUNK);
		struct nl_msg *request = request_new(kernel, FTROUTE_CMD_UPLOAD, len);

		nla_put_u32(request, FTROUTE_A_UPLOAD_BLOB, blob);
		nla_put_u32(request, FTROUTE_A_UPLOAD_SIZE, min_t(size_t, bytes->len, U32_MAX));
		nla_put_u32(request, FTROUTE_A_UPLOAD_OFFSET, offset);
		nla_put(request, FTROUTE_A_UPLOAD_DATA, len, bytes->data + offset);
		status = request_send(kernel, request, NULL, NULL);
	}
	return status;
}
