// SPDX-License-Identifier: GPL-2.0-only
#include "link/log.h"

#define LOG_INTERVAL	(5 * HZ)
#define LOG_BURST	32

/* These are the words of `ftroute show`. */
static const char *const state_names[] = {
	[FTROUTE_STATE_UP] = "up",
	[FTROUTE_STATE_UNHEARD] = "unheard",
	[FTROUTE_STATE_SILENT] = "silent",
	[FTROUTE_STATE_GOODBYE] = "goodbye",
	[FTROUTE_STATE_ONE_WAY] = "one-way",
	[FTROUTE_STATE_HELD_DOWN] = "held-down",
	[FTROUTE_STATE_NO_GENERATION] = "no-generation",
	[FTROUTE_STATE_MISWIRED] = "miswired",
	[FTROUTE_STATE_NO_CARRIER] = "no-carrier",
	[FTROUTE_STATE_INTERFACE_DOWN] = "interface-down",
	[FTROUTE_STATE_INTERFACE_MISSING] = "interface-missing",
	[FTROUTE_STATE_INTERFACE_UNUSABLE] = "interface-unusable",
	[FTROUTE_STATE_DUPLICATE] = "duplicate",
};

void ftr_log_init(struct ftr_instance *ftr)
{
	ratelimit_state_init(&ftr->log_limit, LOG_INTERVAL, LOG_BURST);
}

/* Any user can make nodes in a user namespace, so all of those share the stack's limit. */
static bool may_log(struct ftr_instance *ftr)
{
	if (dev_net(ftr->dev)->user_ns != &init_user_ns)
		return net_ratelimit();
	return ___ratelimit(&ftr->log_limit, KBUILD_MODNAME);
}

void ftr_log_port(const struct ftr_generation *gen, u16 port)
{
	const struct ftr_binding *binding = &gen->bindings[port];
	const struct ftr_interface *interface = ftr_binding_interface(binding);
	const struct ftr_generation *active = ftr_active(gen->ftr);
	struct ftr_bytes node = gen->table->name, neighbor = gen->table->ports[port].name;

	/* The other generation's ports would repeat every line. */
	if ((active && active != gen) || !may_log(gen->ftr))
		return;
	netdev_info(gen->ftr->dev, "%.*s: port to %.*s%s%s is %s%s%s%s\n", (int)node.len, node.data,
		    (int)neighbor.len, neighbor.data, interface ? " on " : "",
		    interface ? interface->name : "", state_names[binding->state],
		    binding->suspicion ? ", suspect" : "", binding->drain ? ", drained" : "",
		    binding->duplicate ? ", with a duplicate" : "");
}
