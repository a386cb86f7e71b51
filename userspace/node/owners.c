// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>

#include "base/memory.h"
#include "graph/prefix.h"
#include "node/owners.h"

static int take_owner(struct nlmsghdr *reply, void *context)
{
	struct nlattr *fields[FTROUTE_A_OWNER_MAX + 1], *address;
	struct owner_states *owners = context;
	struct owner_state *owner = array_push(owners->all, owners->count);

	reply_parse(reply, fields, FTROUTE_A_OWNER_MAX);
	address = fields[FTROUTE_A_OWNER_PREFIX];
	owner->fingerprint = attribute_number(fields[FTROUTE_A_OWNER_FINGERPRINT]);
	owner->prefix.family = address && nla_len(address) == 4 ? AF_INET : AF_INET6;
	owner->prefix.len = attribute_number(fields[FTROUTE_A_OWNER_PREFIX_LEN]);
	nla_memcpy(owner->prefix.address, address, sizeof(owner->prefix.address));
	owner->name = attribute_text(fields[FTROUTE_A_OWNER_NAME]);
	owner->interface = attribute_text(fields[FTROUTE_A_OWNER_IFNAME]);
	owner->preference = attribute_number(fields[FTROUTE_A_OWNER_PREFERENCE]);
	owner->state = attribute_number(fields[FTROUTE_A_OWNER_STATE]);
	owner->local = fields[FTROUTE_A_OWNER_LOCAL];
	return 0;
}

int kernel_owners(struct kernel *kernel, struct owner_states *owners)
{
	*owners = (struct owner_states){};
	return netlink_excuse(request_dump(kernel, FTROUTE_CMD_OWNER_GET, take_owner, owners),
			      EOPNOTSUPP);
}

void owner_states_free(struct owner_states *owners)
{
	for (u32 i = 0; i < owners->count; i++) {
		free(owners->all[i].name);
		free(owners->all[i].interface);
	}
	free(owners->all);
}

const char *owner_state_name(enum ftroute_owner_state state)
{
	static const char *const names[] = {
		[FTROUTE_OWNER_STATE_CHOSEN] = "chosen",
		[FTROUTE_OWNER_STATE_STANDBY] = "standby",
		[FTROUTE_OWNER_STATE_UNREACHABLE] = "unreachable",
		[FTROUTE_OWNER_STATE_WITHDRAWN] = "withdrawn",
		[FTROUTE_OWNER_STATE_OFFERED] = "offered",
		[FTROUTE_OWNER_STATE_INTERFACE_DOWN] = "interface-down",
		[FTROUTE_OWNER_STATE_DRAINED] = "drained",
	};

	return state < ARRAY_SIZE(names) ? names[state] : "unknown";
}

static bool is_for(const struct owner_state *owner, const struct prefix *prefix)
{
	return !memcmp(&owner->prefix, prefix, sizeof(*prefix));
}

static int find_own(const struct owner_states *owners, const char *text, struct prefix *prefix)
{
	if (prefix_parse(text, prefix))
		return STATUS_INPUT;
	for (u32 i = 0; i < owners->count; i++)
		if (owners->all[i].local && is_for(&owners->all[i], prefix))
			return 0;
	return fail(STATUS_INPUT,
		    "this node does not share %s with another; 'ftroute owners' lists what it does",
		    text);
}

/* With a NULL @prefix the request is about all. */
static int send_change(struct kernel *kernel, const struct prefix *prefix, bool withdraw)
{
	struct nl_msg *request =
		request_new(kernel, withdraw ? FTROUTE_CMD_WITHDRAW : FTROUTE_CMD_OFFER, 0);

	if (prefix) {
		nla_put(request, FTROUTE_A_OWNER_PREFIX, family_bits(prefix->family) / 8,
			prefix->address);
		nla_put_u32(request, FTROUTE_A_OWNER_PREFIX_LEN, prefix->len);
	}
	return request_send(kernel, request, NULL, NULL);
}

static int change_each(struct kernel *kernel, const struct args *args, bool withdraw)
{
	struct prefix *prefixes = xcalloc(args->word_count, sizeof(*prefixes));
	struct owner_states owners;
	int status = kernel_owners(kernel, &owners);

	for (u32 i = 0; !status && i < args->word_count; i++)
		status = find_own(&owners, args->words[i], &prefixes[i]);
	for (u32 i = 0; !status && i < args->word_count; i++)
		status = send_change(kernel, &prefixes[i], withdraw);
	owner_states_free(&owners);
	free(prefixes);
	return status;
}

int offers_change(const struct args *args, bool withdraw)
{
	struct kernel kernel;
	int status;

	if (args_has(args, "--all") == !!args->word_count)
		return fail(STATUS_INPUT, "%s needs either prefixes or --all", args->command->name);
	status = kernel_open(&kernel);
	if (!status)
		status = args->word_count ? change_each(&kernel, args, withdraw) :
					    send_change(&kernel, NULL, withdraw);
	kernel_close(&kernel);
	return status;
}

static void check_offer(const struct owner_state *owner, const char *prefix, json_t *problems)
{
	if (owner->state == FTROUTE_OWNER_STATE_WITHDRAWN)
		json_array_append_new(problems, json_sprintf("%s is withdrawn; 'ftroute offer %s' ends that",
							     prefix, prefix));
	else if (owner->state == FTROUTE_OWNER_STATE_INTERFACE_DOWN && owner->interface)
		json_array_append_new(problems, json_sprintf("%s is withdrawn, because %s is down or no longer leads there",
							     prefix, owner->interface));
}

int owners_check(struct kernel *kernel, const struct node_state *state, json_t *problems)
{
	const struct generation_state *active = state_role(state, GENERATION_ACTIVE);
	struct owner_states owners;
	int status = kernel_owners(kernel, &owners);
	bool served = false;

	for (u32 i = 0; !status && active && i < owners.count; i++) {
		const struct owner_state *owner = &owners.all[i];
		char prefix[PREFIX_TEXT_BYTES];

		if (owner->fingerprint != active->fingerprint)
			continue;
		prefix_print(&owner->prefix, prefix);
		if (owner->local)
			check_offer(owner, prefix, problems);
		served |= owner->state == FTROUTE_OWNER_STATE_CHOSEN ||
			  owner->state == FTROUTE_OWNER_STATE_OFFERED ||
			  owner->state == FTROUTE_OWNER_STATE_DRAINED;
		if (i + 1 < owners.count && owner[1].fingerprint == owner->fingerprint &&
		    is_for(&owner[1], &owner->prefix))
			continue;
		if (!served)
			json_array_append_new(problems, json_sprintf("no owner of %s is left; see 'ftroute owners'",
								     prefix));
		served = false;
	}
	owner_states_free(&owners);
	return status;
}
