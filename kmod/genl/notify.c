// SPDX-License-Identifier: GPL-2.0-only
#include "genl/describe.h"
#include "genl/family.h"
#include "genl/notify.h"
#include "genl/traceroute.h"

#define EVENTS_GROUP	0
#define EVENT_BYTES	(FTROUTE_MAX_FAULT_NOTE + 2 * FTROUTE_MAX_NAME + 256)

/* Returns NULL if nobody listens, or if there is no memory, which listeners are told. */
static struct sk_buff *begin(const struct ftr_generation *gen, u8 command)
{
	struct net *net = dev_net(gen->ftr->dev);
	struct sk_buff *message;

	if (!genl_has_listeners(&ftr_family, net, EVENTS_GROUP))
		return NULL;
	message = genlmsg_new(EVENT_BYTES, GFP_ATOMIC | __GFP_NOWARN);
	if (message)
		genlmsg_put(message, 0, 0, &ftr_family, 0, command);
	else
		genl_set_err(&ftr_family, net, 0, EVENTS_GROUP, -ENOBUFS);
	return message;
}

static void finish(const struct ftr_generation *gen, struct sk_buff *message, int err)
{
	if (WARN_ON_ONCE(err)) {
		nlmsg_free(message);
		return;
	}
	nlmsg_end(message, nlmsg_hdr(message));
	genlmsg_multicast_netns(&ftr_family, dev_net(gen->ftr->dev), message, 0, EVENTS_GROUP,
				GFP_ATOMIC | __GFP_NOWARN);
}

static void notify_generation(const struct ftr_generation *gen)
{
	struct sk_buff *message = begin(gen, FTROUTE_CMD_GENERATION_NTF);

	if (message)
		finish(gen, message, ftr_describe_generation(message, gen));
}

static void notify_port(const struct ftr_generation *gen, u16 port)
{
	struct sk_buff *message = begin(gen, FTROUTE_CMD_PORT_NTF);

	if (message)
		finish(gen, message, ftr_describe_port(message, gen, port));
}

static void notify_fault(const struct ftr_generation *gen, const struct ftr_fault_info *fault,
			 enum ftroute_fault_state state)
{
	struct sk_buff *message = begin(gen, FTROUTE_CMD_FAULT_NTF);

	if (message)
		finish(gen, message, ftr_describe_fault(message, gen, fault, state));
}

const struct ftr_listener ftr_genl_listener = {
	.generation = notify_generation,
	.port = notify_port,
	.fault = notify_fault,
	.trace = ftr_traceroute_finish,
};
