// SPDX-License-Identifier: GPL-2.0-only
#include <linux/pkt_sched.h>
#include <math.h>

#include "base/buffer.h"
#include "base/clock.h"
#include "lab/links/netem.h"
#include "node/load.h"

#define OWN_HANDLE	TC_H_MAKE(126 << 16, 0)

/* See queue_limit(). */
#define SMALL_PACKET	128
#define LARGE_PACKET	1500
#define QUEUE_TIME	(20 * MILLISECOND)
#define LEAST_QUEUE	32
#define MOST_PACKETS	1000000

/* A netem as the kernel describes it. */
struct netem {
	u32 handle;
	struct tc_netem_qopt options;
	struct buffer attributes;	/* those that follow the options */
	struct shape shape;
};

static struct nlattr *find_attribute(const struct netem *netem, int type)
{
	return nla_find((struct nlattr *)netem->attributes.data, (int)netem->attributes.len, type);
}

static int take_netem(struct nlmsghdr *reply, void *context)
{
	const struct tcmsg *header = nlmsg_data(reply);
	struct nlattr *all = nlmsg_find_attr(reply, sizeof(*header), TCA_OPTIONS);
	const size_t fixed = sizeof(struct tc_netem_qopt);
	struct netem *netem = context;
	struct tc_netem_rate rate = {};
	u64 *of = netem->shape.of;

	if (!all || (size_t)nla_len(all) < fixed)
		return fail(STATUS_SYSTEM, "the kernel's description of netem is too short");
	netem->handle = header->tcm_handle;
	memcpy(&netem->options, nla_data(all), fixed);
	put_bytes(&netem->attributes, (u8 *)nla_data(all) + fixed, nla_len(all) - fixed);
	attribute_copy(&rate, sizeof(rate), find_attribute(netem, TCA_NETEM_RATE));
	of[QUANTITY_DELAY] = attribute_number(find_attribute(netem, TCA_NETEM_LATENCY64)) / 1000;
	of[QUANTITY_RATE] = 8 * (attribute_number(find_attribute(netem, TCA_NETEM_RATE64)) ?:
				 rate.rate);
	of[QUANTITY_LOSS] = llround((double)netem->options.loss / U32_MAX * NETEM_ALL_LOST);
	return 0;
}

static struct nl_msg *qdisc_message(int type, int flags, u32 index, u32 handle)
{
	struct tcmsg header = { .tcm_ifindex = (int)index, .tcm_parent = TC_H_ROOT,
				.tcm_handle = handle };
	struct nl_msg *message = netlink_message(type, flags, &header, sizeof(header));

	nla_put_string(message, TCA_KIND, "netem");
	return message;
}

/* Free the attributes in any case. */
static int fetch(struct site *site, const char *interface, const struct netdev *netdev,
		 struct netem *netem)
{
	*netem = (struct netem){ .handle = OWN_HANDLE };
	if (strcmp(netdev->qdisc, "netem"))
		return 0;
	return netdev_request(site, interface,
			      qdisc_message(RTM_GETQDISC, NLM_F_ECHO, netdev->index, 0),
			      take_netem, netem);
}

int netem_read(struct site *site, const char *interface, const struct netdev *netdev,
	       struct shape *shape)
{
	struct netem netem;
	int status = fetch(site, interface, netdev, &netem);

	*shape = netem.shape;
	buffer_free(&netem.attributes);
	return status;
}

/*
 * Netem counts the packets on the wire and those that wait for it against one limit. The limit
 * leaves room for a wire full of small packets, so that nothing is dropped below the link's rate.
 */
static u32 queue_limit(const struct shape *shape)
{
	double bytes_per_us = (double)shape->of[QUANTITY_RATE] / 8 / SECOND;
	double wire = bytes_per_us * (double)shape->of[QUANTITY_DELAY] / SMALL_PACKET;
	double queue = fmax(bytes_per_us * QUEUE_TIME / LARGE_PACKET, LEAST_QUEUE);

	return shape->of[QUANTITY_RATE] ? (u32)fmin(wire + queue, MOST_PACKETS) : MOST_PACKETS;
}

/* Whether the kernel's attribute of this @type gives way to the change. */
static bool is_replaced(int type, unsigned int mask)
{
	if (type == TCA_NETEM_RATE || type == TCA_NETEM_RATE64)
		return mask & 1 << QUANTITY_RATE;
	if (type == TCA_NETEM_LOSS)
		return mask & 1 << QUANTITY_LOSS;
	return type == TCA_NETEM_LATENCY64;
}

/* A change resets much of what it does not mention, so the rest is sent back as it was. */
static struct nl_msg *change_message(u32 index, struct netem *netem, unsigned int mask)
{
	struct nl_msg *request = qdisc_message(RTM_NEWQDISC, NLM_F_CREATE, index, netem->handle);
	struct nlattr *nest = nla_nest_start(request, TCA_OPTIONS), *attribute;
	const u64 *of = netem->shape.of;
	u64 bytes = of[QUANTITY_RATE] / 8;
	struct tc_netem_rate rate = { .rate = min_t(u64, bytes, U32_MAX) };
	int left;

	if (netem->handle == OWN_HANDLE)
		netem->options.limit = queue_limit(&netem->shape);
	if (mask & 1 << QUANTITY_LOSS)
		netem->options.loss = of[QUANTITY_LOSS] * U32_MAX / NETEM_ALL_LOST;
	nlmsg_append(request, &netem->options, sizeof(netem->options), NLMSG_ALIGNTO);
	nla_for_each_attr(attribute, (struct nlattr *)netem->attributes.data,
			  (int)netem->attributes.len, left)
		if (!is_replaced(nla_type(attribute), mask))
			nla_put(request, attribute->nla_type, nla_len(attribute),
				nla_data(attribute));
	nla_put_u64(request, TCA_NETEM_LATENCY64, of[QUANTITY_DELAY] * 1000);
	if (mask & 1 << QUANTITY_RATE) {
		nla_put(request, TCA_NETEM_RATE, sizeof(rate), &rate);
		nla_put_u64(request, TCA_NETEM_RATE64, bytes);
	}
	nla_nest_end(request, nest);
	return request;
}

/* Raises the delay by at most @step, and sets *@more if that leaves it short. */
static int change_end(const struct layout *layout, const struct netem_change *change, u64 step,
		      bool *more)
{
	struct site *site = layout_site(layout, change->link, change->end);
	const char *interface = layout_end(layout, change->link, change->end);
	struct netem netem = {};
	struct netdev netdev;
	u64 *of = netem.shape.of, before;
	int status = netdev_need(site, interface, &netdev) ?:
		     fetch(site, interface, &netdev, &netem);

	before = of[QUANTITY_DELAY];
	for (unsigned int i = 0; i < QUANTITIES; i++)
		if (change->mask & 1 << i)
			of[i] = change->shape.of[i];
	if (of[QUANTITY_DELAY] > before && of[QUANTITY_DELAY] - before > step) {
		of[QUANTITY_DELAY] = before + step;
		*more = true;
	}
	if (!status) {
		status = netdev_request(site, interface,
					change_message(netdev.index, &netem, change->mask), NULL,
					NULL);
		if (status && errno == EEXIST)
			error_set("%s in %s has a %s qdisc, which the lab will not replace",
				  interface, site->netns, netdev.qdisc);
	}
	buffer_free(&netem.attributes);
	return status;
}

int netem_set(const struct layout *layout, const struct netem_change *change)
{
	bool more;

	return change_end(layout, change, U64_MAX, &more);
}

int netem_apply(const struct layout *layout, const struct netem_change *changes, u32 count)
{
	u64 interval = (layout->hello_ms ?: DEFAULT_HELLO_MS) * MILLISECOND;

	for (;;) {
		bool more = false;
		int status = 0;

		for (u32 i = 0; !status && i < count; i++)
			status = change_end(layout, &changes[i], interval / 2, &more);
		if (status || !more)
			return status;
		/* At most one step falls between two hellos. */
		clock_sleep(interval + interval / 8);
	}
}
