// SPDX-License-Identifier: GPL-2.0-only
#include "control/offers.h"
#include "core/source/owners.h"
#include "genl/describe.h"
#include "genl/owners.h"
#include "node/extack.h"

static_assert(FTR_MAX_IFNAME == FTROUTE_MAX_IFNAME);

int ftr_offer_request(struct ftr_instance *ftr, struct genl_info *info)
{
	const struct nlattr *address = info->attrs[FTROUTE_A_OWNER_PREFIX];
	const struct nlattr *len = info->attrs[FTROUTE_A_OWNER_PREFIX_LEN];
	struct ftr_prefix prefix;

	if (address || len) {
		if (!address || !len || (nla_len(address) != 4 && nla_len(address) != 16) ||
		    nla_get_u32(len) > 8 * nla_len(address))
			return ftr_refuse(info->extack, -EINVAL,
					  "a prefix needs 4 or 16 bytes, and a length that fits them");
		ftr_prefix_of(&prefix, nla_data(address), nla_len(address) == 16, nla_get_u32(len));
	}
	if (!ftr_offers_set(ftr, address ? &prefix : NULL,
			    info->genlhdr->cmd == FTROUTE_CMD_WITHDRAW) && address)
		return ftr_refuse(info->extack, -ENOENT, "this node does not share that prefix");
	return 0;
}

static enum ftroute_owner_state remote_state(struct ftr_generation *gen, u32 index)
{
	struct ftr_owner_info owner;

	spin_lock_bh(&gen->ftr->source_lock);
	ftr_owner_describe(gen->source, index, ftr_now(), &owner);
	spin_unlock_bh(&gen->ftr->source_lock);
	if (owner.presence == FTR_OWNER_WITHDRAWN)
		return FTROUTE_OWNER_STATE_WITHDRAWN;
	if (owner.presence == FTR_OWNER_UNREACHABLE)
		return FTROUTE_OWNER_STATE_UNREACHABLE;
	return owner.chosen ? FTROUTE_OWNER_STATE_CHOSEN : FTROUTE_OWNER_STATE_STANDBY;
}

int ftr_describe_owner(struct sk_buff *message, struct ftr_generation *gen, u32 index)
{
	const struct ftr_directory *directory = gen->directory;
	const struct ftr_owner *owner = &directory->shared.owners[index];
	const struct ftr_prefix *prefix = &directory->shared.prefixes[owner->number].prefix;
	const struct ftr_offer *offer = &gen->offers[owner->number];
	const struct ftr_peer *peer = &directory->peers[owner->peer];
	bool local = peer->node == gen->table->node;

	return nla_put_u64_64bit(message, FTROUTE_A_OWNER_FINGERPRINT, ftr_fingerprint(gen),
				 FTROUTE_A_OWNER_PAD) ||
	       nla_put(message, FTROUTE_A_OWNER_PREFIX, prefix->ipv6 ? 16 : 4, prefix->address) ||
	       nla_put_u32(message, FTROUTE_A_OWNER_PREFIX_LEN, prefix->len) ||
	       ftr_put_name(message, FTROUTE_A_OWNER_NAME, peer->name) ||
	       nla_put_u32(message, FTROUTE_A_OWNER_PREFERENCE, owner->preference) ||
	       nla_put_u32(message, FTROUTE_A_OWNER_STATE,
			   local ? ftr_offer_state(gen, owner->number) :
				   remote_state(gen, index)) ||
	       (local && nla_put_flag(message, FTROUTE_A_OWNER_LOCAL)) ||
	       (local && offer->follows &&
		nla_put_string(message, FTROUTE_A_OWNER_IFNAME, offer->interface));
}
