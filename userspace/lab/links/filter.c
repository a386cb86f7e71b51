// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <linux/if_ether.h>
#include <linux/pkt_cls.h>
#include <linux/pkt_sched.h>
#include <linux/tc_act/tc_gact.h>

#include "lab/links/filter.h"
#include "lab/links/netdev.h"

/* Users tend to number their filters from 1, and tc numbers them from 49152 down. */
#define FIRST_PRIORITY	126

static struct nl_msg *filter_message(int type, int flags, u32 index, enum filter filter)
{
	struct tcmsg header = {
		.tcm_ifindex = (int)index,
		.tcm_parent = TC_H_MAKE(TC_H_CLSACT, filter == FILTER_EGRESS ? TC_H_MIN_EGRESS :
									       TC_H_MIN_INGRESS),
		.tcm_info = TC_H_MAKE((FIRST_PRIORITY + filter) << 16, htons(ETH_P_ALL)),
	};
	struct nl_msg *message;

	if (type == RTM_GETTFILTER)
		header.tcm_info = 0;
	message = netlink_message(type, flags, &header, sizeof(header));
	nla_put_string(message, TCA_KIND, "matchall");
	return message;
}

static int add_filter(struct site *site, const char *interface, u32 index, enum filter filter,
		      int verdict)
{
	struct nl_msg *request = filter_message(RTM_NEWTFILTER, NLM_F_CREATE | NLM_F_EXCL, index,
						filter);
	struct nlattr *options = nla_nest_start(request, TCA_OPTIONS);
	struct nlattr *actions = nla_nest_start(request, TCA_MATCHALL_ACT);
	struct nlattr *action = nla_nest_start(request, 1), *parameters;
	struct tc_gact gact = { .action = verdict };

	nla_put_string(request, TCA_ACT_KIND, "gact");
	parameters = nla_nest_start(request, TCA_ACT_OPTIONS);
	nla_put(request, TCA_GACT_PARMS, sizeof(gact), &gact);
	nla_nest_end(request, parameters);
	nla_nest_end(request, action);
	nla_nest_end(request, actions);
	nla_nest_end(request, options);
	return netlink_excuse(netdev_request(site, interface, request, NULL, NULL), EEXIST);
}

static int delete_filter(struct site *site, const char *interface, u32 index, enum filter filter)
{
	int status = netdev_request(site, interface,
				    filter_message(RTM_DELTFILTER, 0, index, filter), NULL, NULL);

	/* EINVAL means that there is no qdisc to hold filters. */
	return netlink_excuse(netlink_excuse(status, ENOENT), EINVAL);
}

static int add_clsact(struct site *site, const char *interface, u32 index, enum filter filter)
{
	struct tcmsg header = { .tcm_ifindex = (int)index, .tcm_parent = TC_H_CLSACT,
				.tcm_handle = TC_H_MAKE(TC_H_CLSACT, 0) };
	struct nl_msg *request = netlink_message(RTM_NEWQDISC, NLM_F_CREATE, &header,
						 sizeof(header));
	int status;

	nla_put_string(request, TCA_KIND, "clsact");
	status = netdev_request(site, interface, request, NULL, NULL);
	/* EINVAL means that the user's ingress qdisc has the place. It has no egress side. */
	if (status && errno == EINVAL && filter == FILTER_EGRESS)
		return fail(STATUS_SYSTEM, "%s in %s has an ingress qdisc; a cut needs clsact",
			    interface, site->netns);
	return netlink_excuse(status, EINVAL);
}

int filter_prepare(struct site *site, const char *interface, enum filter filter)
{
	static bool modules_loaded;
	const enum filter unused = FILTER_EGRESS + 1;
	struct netdev netdev;
	int status = netdev_need(site, interface, &netdev) ?:
		     add_clsact(site, interface, netdev.index, filter);

	if (status || modules_loaded)
		return status;
	/* A filter that passes everything makes the kernel load the classifier and the action. */
	modules_loaded = true;
	return add_filter(site, interface, netdev.index, unused, TC_ACT_UNSPEC) ?:
	       delete_filter(site, interface, netdev.index, unused);
}

int filter_set(struct site *site, const char *interface, enum filter filter, bool on)
{
	struct netdev netdev;
	int status = netdev_need(site, interface, &netdev);

	if (status || !on)
		return status ?: delete_filter(site, interface, netdev.index, filter);
	return add_clsact(site, interface, netdev.index, filter) ?:
	       add_filter(site, interface, netdev.index, filter, TC_ACT_SHOT);
}

static int take_filter(struct nlmsghdr *reply, void *context)
{
	const struct tcmsg *header = nlmsg_data(reply);
	struct nlattr *kind = nlmsg_find_attr(reply, sizeof(*header), TCA_KIND);

	if ((header->tcm_info >> 16) - FIRST_PRIORITY <= FILTER_NEIGHBOR && kind &&
	    !nla_strcmp(kind, "matchall"))
		*(bool *)context = true;
	return 0;
}

int filter_mutes(struct site *site, const char *interface, u32 index, bool *muted)
{
	*muted = false;
	return netdev_request(site, interface,
			      filter_message(RTM_GETTFILTER, NLM_F_DUMP, index, FILTER_LINK),
			      take_filter, muted);
}

int filter_node(const struct layout *layout, u32 link, unsigned int end, bool on)
{
	return filter_set(layout_site(layout, link, end), layout_end(layout, link, end),
			  FILTER_NODE, on) ?:
	       filter_set(layout_site(layout, link, !end), layout_end(layout, link, !end),
			  FILTER_NEIGHBOR, on);
}
