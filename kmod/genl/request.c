// SPDX-License-Identifier: GPL-2.0-only
#include "control/avoid.h"
#include "control/device.h"
#include "control/parse.h"
#include "control/restore.h"
#include "genl/describe.h"
#include "genl/family.h"
#include "genl/owners.h"
#include "genl/upload.h"
#include "link/drain.h"
#include "node/counters.h"
#include "node/extack.h"

/* Enough for the node, and for counters whose names have up to 39 characters. */
#define REPLY_BYTES (512 + 64 * FTR_COUNTERS)

static u32 u32_or(const struct nlattr *attr, u32 otherwise)
{
	return attr ? nla_get_u32(attr) : otherwise;
}

static struct sk_buff *reply_new(struct genl_info *info)
{
	struct sk_buff *reply = genlmsg_new(REPLY_BYTES, GFP_KERNEL);

	if (reply)
		genlmsg_put_reply(reply, info, &ftr_family, 0, info->genlhdr->cmd);
	return reply;
}

static int reply_send(struct sk_buff *reply, struct genl_info *info)
{
	nlmsg_end(reply, nlmsg_hdr(reply));
	return genlmsg_reply(reply, info);
}

static int read_use(const struct nlattr *nest, struct ftr_use *use, struct netlink_ext_ack *extack)
{
	const struct nlattr *name = nla_find_nested(nest, FTROUTE_A_USE_IFNAME);

	if (!name || !dev_valid_name(nla_data(name))) {
		NL_SET_ERR_MSG_ATTR(extack, name ?: nest, "an interface has no valid name");
		return -EINVAL;
	}
	strscpy_pad(use->name, nla_data(name), sizeof(use->name));
	use->port = u32_or(nla_find_nested(nest, FTROUTE_A_USE_PORT), FTR_NO_PORT);
	return 0;
}

static int read_uses(struct genl_info *info, struct ftr_parts *parts)
{
	const struct nlattr *attr;
	unsigned int count = 0;
	int left, err = 0;

	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left)
		count += nla_type(attr) == FTROUTE_A_LOAD_USE;
	if (count > FTROUTE_MAX_INTERFACES)
		return ftr_refuse(info->extack, -E2BIG,
				  "over " __stringify(FTROUTE_MAX_INTERFACES) " interfaces or pins");
	parts->uses = kvcalloc(count, sizeof(*parts->uses), GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (!parts->uses)
		return ftr_no_memory(info->extack);
	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left)
		if (!err && nla_type(attr) == FTROUTE_A_LOAD_USE)
			err = read_use(attr, &parts->uses[parts->use_count++], info->extack);
	return err;
}

static struct ftr_generation *read_generation(struct genl_info *info)
{
	struct ftr_parts parts = {};
	int note, directory, err;

	/* Every blob is taken even after an error. The table is last, so its message wins. */
	note = ftr_upload_take(info, FTROUTE_BLOB_NOTE, &parts.note);
	directory = ftr_upload_take(info, FTROUTE_BLOB_DIRECTORY, &parts.directory);
	err = ftr_upload_take(info, FTROUTE_BLOB_TABLE, &parts.table) ?: directory ?: note ?:
	      read_uses(info, &parts);
	if (!err)
		return ftr_generation_new(&parts, info->extack);
	ftr_parts_free(&parts);
	return ERR_PTR(err);
}

int ftr_load_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct ftr_load load = {
		.gen = read_generation(info),
		.stage = nla_get_flag(info->attrs[FTROUTE_A_LOAD_STAGE]),
		.hello_interval = u32_or(info->attrs[FTROUTE_A_LOAD_HELLO_INTERVAL], 0),
		.hello_multiplier = u32_or(info->attrs[FTROUTE_A_LOAD_HELLO_MULTIPLIER], 0),
		.polls = u32_or(info->attrs[FTROUTE_A_LOAD_POLLS], -1),
	};
	struct sk_buff *reply;
	int err;

	if (IS_ERR(load.gen))
		return PTR_ERR(load.gen);
	reply = reply_new(info);
	rtnl_lock();
	err = reply ? ftr_device_load(genl_info_net(info), &load, info->extack) :
		      ftr_no_memory(info->extack);
	rtnl_unlock();
	if (load.gen)
		ftr_generation_free(load.gen);
	if (err) {
		nlmsg_free(reply);
		return err;
	}
	if (load.changed)
		nla_put_flag(reply, FTROUTE_A_LOAD_CHANGED);
	return reply_send(reply, info);
}

int ftr_routes_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct ftr_blob routes;
	int err = ftr_upload_take(info, FTROUTE_BLOB_ROUTES, &routes);

	return err ?: ftr_restore_set(genl_info_net(info), routes, info->extack);
}

/* Returns the generation with @fingerprint, or without one that in @state. It may be NULL. */
static struct ftr_generation *pick(struct ftr_instance *ftr, const struct nlattr *fingerprint,
				   enum ftroute_generation_state state, struct genl_info *info)
{
	static const char *const none[] = {
		[FTROUTE_GENERATION_STATE_ACTIVE] = "no generation is active",
		[FTROUTE_GENERATION_STATE_STAGED] = "no generation is staged",
		[FTROUTE_GENERATION_STATE_PREVIOUS] = "there is no previous generation",
	};
	struct ftr_generation *gen;

	gen = fingerprint ? ftr_generation_named(ftr, nla_get_u64(fingerprint)) :
			    ftr_generation_in(ftr, state);
	if (!gen)
		ftr_refuse(info->extack, -ENOENT,
			   fingerprint ? "that generation is not loaded" : none[state]);
	return gen;
}

static int activate(struct ftr_instance *ftr, struct genl_info *info)
{
	struct ftr_generation *gen = pick(ftr, info->attrs[FTROUTE_A_GENERATION_FINGERPRINT],
					  FTROUTE_GENERATION_STATE_STAGED, info);

	if (gen)
		ftr_control_activate(gen, FTROUTE_GENERATION_STATE_PREVIOUS);
	return gen ? 0 : -ENOENT;
}

static int rollback(struct ftr_instance *ftr, struct genl_info *info)
{
	struct ftr_generation *gen = pick(ftr, NULL, FTROUTE_GENERATION_STATE_PREVIOUS, info);

	if (gen)
		ftr_control_activate(gen, FTROUTE_GENERATION_STATE_STAGED);
	return gen ? 0 : -ENOENT;
}

static int unload(struct ftr_instance *ftr, struct genl_info *info)
{
	const struct nlattr *fingerprint = info->attrs[FTROUTE_A_GENERATION_FINGERPRINT];
	struct ftr_generation *gen;

	if (!fingerprint) {
		unregister_netdevice(ftr->dev);
		return 0;
	}
	gen = pick(ftr, fingerprint, FTROUTE_GENERATION_STATE_STAGED, info);
	if (!gen)
		return -ENOENT;
	if (!ftr_slot(ftr, 0) || !ftr_slot(ftr, 1))
		unregister_netdevice(ftr->dev);
	else if (gen != ftr_active(ftr))
		ftr_control_remove(gen);
	else
		return ftr_refuse(info->extack, -EBUSY, "that generation is the active one");
	return 0;
}

static int avoid(struct ftr_instance *ftr, struct genl_info *info)
{
	const struct nlattr *note = info->attrs[FTROUTE_A_FAULT_NOTE];
	struct ftr_generation *gen;
	struct ftr_blob label;
	int err;

	err = ftr_upload_take(info, FTROUTE_BLOB_AVOID, &label);
	if (err)
		return err;
	gen = pick(ftr, info->attrs[FTROUTE_A_FAULT_FINGERPRINT], FTROUTE_GENERATION_STATE_ACTIVE,
		   info);
	if (!gen) {
		kvfree(label.data);
		return -ENOENT;
	}
	return ftr_avoid(gen, label, note ? (struct ftr_bytes){ nla_data(note), nla_len(note) } :
					    (struct ftr_bytes){}, info->extack);
}

static int allow(struct ftr_instance *ftr, struct genl_info *info)
{
	struct ftr_generation *gen = pick(ftr, info->attrs[FTROUTE_A_FAULT_FINGERPRINT],
					  FTROUTE_GENERATION_STATE_ACTIVE, info);
	const struct nlattr *link = info->attrs[FTROUTE_A_FAULT_LINK];

	if (gen)
		ftr_allow(gen, link ? nla_data(link) : NULL);
	return gen ? 0 : -ENOENT;
}

/* Every name is checked before any interface changes. */
static int drain(struct ftr_instance *ftr, struct genl_info *info)
{
	bool drained = !nla_get_flag(info->attrs[FTROUTE_A_DRAIN_CLEAR]);
	const struct nlattr *attr;
	unsigned int count = 0;
	int left;

	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left) {
		if (nla_type(attr) != FTROUTE_A_DRAIN_IFNAME)
			continue;
		if (++count > FTROUTE_MAX_INTERFACES)
			return ftr_refuse(info->extack, -E2BIG,
					  "over " __stringify(FTROUTE_MAX_INTERFACES) " interfaces");
		if (!ftr_interface_named(ftr, nla_data(attr))) {
			NL_SET_ERR_MSG_ATTR(info->extack, attr, "the node uses no such interface");
			return -ENOENT;
		}
		cond_resched();
	}
	if (!count)
		ftr_drain_node(ftr, drained);
	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left)
		if (nla_type(attr) == FTROUTE_A_DRAIN_IFNAME)
			ftr_drain_interface(ftr_interface_named(ftr, nla_data(attr)), drained);
	return 0;
}

static int answer(struct ftr_instance *ftr, struct genl_info *info,
		  int (*describe)(struct sk_buff *message, struct ftr_instance *ftr))
{
	struct sk_buff *reply = reply_new(info);

	if (!reply)
		return ftr_no_memory(info->extack);
	if (WARN_ON_ONCE(describe(reply, ftr))) {
		nlmsg_free(reply);
		return -EMSGSIZE;
	}
	return reply_send(reply, info);
}

static int node_get(struct ftr_instance *ftr, struct genl_info *info)
{
	return answer(ftr, info, ftr_describe_node);
}

static int stats_get(struct ftr_instance *ftr, struct genl_info *info)
{
	return answer(ftr, info, ftr_describe_counters);
}

int ftr_node_doit(struct sk_buff *skb, struct genl_info *info)
{
	static int (*const handlers[])(struct ftr_instance *ftr, struct genl_info *info) = {
		[FTROUTE_CMD_ACTIVATE] = activate,
		[FTROUTE_CMD_ROLLBACK] = rollback,
		[FTROUTE_CMD_UNLOAD] = unload,
		[FTROUTE_CMD_NODE_GET] = node_get,
		[FTROUTE_CMD_STATS_GET] = stats_get,
		[FTROUTE_CMD_AVOID] = avoid,
		[FTROUTE_CMD_ALLOW] = allow,
		[FTROUTE_CMD_WITHDRAW] = ftr_offer_request,
		[FTROUTE_CMD_OFFER] = ftr_offer_request,
		[FTROUTE_CMD_DRAIN] = drain,
	};
	struct ftr_instance *ftr;
	int err;

	rtnl_lock();
	ftr = ftr_net(genl_info_net(info))->instance;
	err = ftr ? handlers[info->genlhdr->cmd](ftr, info) : ftr_nothing_loaded(info->extack);
	rtnl_unlock();
	return err;
}
