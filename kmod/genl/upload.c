// SPDX-License-Identifier: GPL-2.0-only
#include <linux/sizes.h>

#include "genl/family.h"
#include "genl/upload.h"
#include "node/extack.h"

struct upload {
	struct list_head list;
	u32 portid;
	enum ftroute_blob kind;
	struct ftr_blob blob;
	size_t received;
};

static const struct {
	size_t most;
	const char *too_large;
	const char *missing;
	const char *partial;
} kinds[] = {
	[FTROUTE_BLOB_TABLE] = {
		FTR_MAX_TABLE_BYTES, "the table is larger than 64 MiB",
		"this socket has uploaded no table", "the table's upload is not finished",
	},
	[FTROUTE_BLOB_DIRECTORY] = {
		FTR_MAX_DIRECTORY_BYTES, "the directory is larger than 256 MiB",
		"this socket has uploaded no directory", "the directory's upload is not finished",
	},
	[FTROUTE_BLOB_AVOID] = {
		FTR_MAX_AVOID_BYTES, "the link's label is larger than 16 MiB",
		"this socket has uploaded no link label", "the label's upload is not finished",
	},
	[FTROUTE_BLOB_NOTE] = {
		FTROUTE_MAX_NOTE, "the note is larger than 16 MiB",
		NULL, "the note's upload is not finished",
	},
	[FTROUTE_BLOB_ROUTES] = {
		SZ_64M, "the routes are larger than 64 MiB",
		NULL, "the upload of the routes is not finished",
	},
};

static struct upload *find(struct ftr_net *fn, u32 portid, enum ftroute_blob kind)
{
	struct upload *upload;

	lockdep_assert_held(&fn->upload_lock);
	list_for_each_entry(upload, &fn->uploads, list)
		if (upload->portid == portid && upload->kind == kind)
			return upload;
	return NULL;
}

static void discard(struct ftr_net *fn, struct upload *upload)
{
	lockdep_assert_held(&fn->upload_lock);
	fn->upload_bytes -= upload->blob.len;
	list_del(&upload->list);
	kvfree(upload->blob.data);
	kfree(upload);
}

static int begin(struct ftr_net *fn, struct genl_info *info, enum ftroute_blob kind, size_t size)
{
	struct upload *upload = find(fn, info->snd_portid, kind);

	if (upload)
		discard(fn, upload);
	if (size > kinds[kind].most)
		return ftr_refuse(info->extack, -EFBIG, kinds[kind].too_large);
	if (size > FTR_MAX_UPLOAD_BYTES - fn->upload_bytes)
		return ftr_refuse(info->extack, -ENOBUFS,
				  "unfinished uploads in this namespace would exceed 352 MiB");
	upload = kzalloc(sizeof(*upload), GFP_KERNEL_ACCOUNT);
	if (!upload)
		return ftr_no_memory(info->extack);
	upload->blob.data = kvmalloc(size, GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (!upload->blob.data) {
		kfree(upload);
		return ftr_no_memory(info->extack);
	}
	upload->blob.len = size;
	upload->portid = info->snd_portid;
	upload->kind = kind;
	list_add(&upload->list, &fn->uploads);
	fn->upload_bytes += size;
	return 0;
}

static int add_chunk(struct ftr_net *fn, struct genl_info *info)
{
	enum ftroute_blob kind = nla_get_u32(info->attrs[FTROUTE_A_UPLOAD_BLOB]);
	size_t offset = nla_get_u32(info->attrs[FTROUTE_A_UPLOAD_OFFSET]);
	size_t size = nla_get_u32(info->attrs[FTROUTE_A_UPLOAD_SIZE]);
	const struct nlattr *data = info->attrs[FTROUTE_A_UPLOAD_DATA];
	struct upload *upload;
	int err;

	if (offset > size || nla_len(data) > size - offset)
		return ftr_refuse(info->extack, -EINVAL, "the chunk ends past the blob's size");
	err = offset ? 0 : begin(fn, info, kind, size);
	if (err)
		return err;
	upload = find(fn, info->snd_portid, kind);
	if (!upload || upload->received != offset || upload->blob.len != size)
		return ftr_refuse(info->extack, -EINVAL,
				  "the chunk does not follow this socket's last one");
	memcpy(upload->blob.data + offset, nla_data(data), nla_len(data));
	upload->received += nla_len(data);
	return 0;
}

int ftr_upload_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct ftr_net *fn = ftr_net(genl_info_net(info));
	int err;

	if (GENL_REQ_ATTR_CHECK(info, FTROUTE_A_UPLOAD_BLOB) ||
	    GENL_REQ_ATTR_CHECK(info, FTROUTE_A_UPLOAD_SIZE) ||
	    GENL_REQ_ATTR_CHECK(info, FTROUTE_A_UPLOAD_OFFSET) ||
	    GENL_REQ_ATTR_CHECK(info, FTROUTE_A_UPLOAD_DATA))
		return ftr_refuse(info->extack, -EINVAL,
				  "a chunk needs a blob, a size, an offset and data");
	mutex_lock(&fn->upload_lock);
	err = add_chunk(fn, info);
	mutex_unlock(&fn->upload_lock);
	return err;
}

int ftr_upload_take(struct genl_info *info, enum ftroute_blob kind, struct ftr_blob *blob)
{
	struct ftr_net *fn = ftr_net(genl_info_net(info));
	struct upload *upload;
	int err = 0;

	*blob = (struct ftr_blob){};
	mutex_lock(&fn->upload_lock);
	upload = find(fn, info->snd_portid, kind);
	if (!upload) {
		if (kinds[kind].missing)
			err = ftr_refuse(info->extack, -ENOENT, kinds[kind].missing);
	} else if (upload->received < upload->blob.len) {
		err = ftr_refuse(info->extack, -ENODATA, kinds[kind].partial);
	} else {
		*blob = upload->blob;
		upload->blob.data = NULL;
	}
	if (upload)
		discard(fn, upload);
	mutex_unlock(&fn->upload_lock);
	return err;
}

/* Discards the uploads of one socket, or all uploads if @portid is 0. */
static void discard_all(struct net *net, u32 portid)
{
	struct ftr_net *fn = ftr_net(net);
	struct upload *upload, *next;

	mutex_lock(&fn->upload_lock);
	list_for_each_entry_safe(upload, next, &fn->uploads, list)
		if (!portid || upload->portid == portid)
			discard(fn, upload);
	mutex_unlock(&fn->upload_lock);
}

void ftr_upload_flush(struct net *net)
{
	discard_all(net, 0);
}

static int socket_event(struct notifier_block *block, unsigned long event, void *data)
{
	const struct netlink_notify *notify = data;

	if (event == NETLINK_URELEASE && notify->protocol == NETLINK_GENERIC && notify->portid)
		discard_all(notify->net, notify->portid);
	return NOTIFY_DONE;
}

struct notifier_block ftr_upload_notifier = { .notifier_call = socket_event };
