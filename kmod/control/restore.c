// SPDX-License-Identifier: GPL-2.0-only
#include <net/fib_notifier.h>
#include <net/ip6_fib.h>
#include <net/ip_fib.h>
#include <net/netlink.h>

#include "control/restore.h"
#include "node/extack.h"

#define SETTLE_DELAY	(HZ / 5)	/* lets a flush finish first */
#define RETRY_DELAY	HZ		/* nothing announces that IPv6 was enabled again */

/* It belongs to the namespace, since an instance ends under RTNL and the work needs that lock. */
struct restore {
	struct net *net;
	struct delayed_work work;
	struct notifier_block notifier;
	int ifindex;			/* of ftr0; the notifier reads it with no lock */
	atomic_t events;		/* since the work last ran */

	struct mutex lock;		/* guards the rest; RTNL is taken under it */
	struct ftr_blob requests;
	unsigned int changes;		/* of the namespace, when they were set */
	struct nlmsghdr *failed;	/* the first that the stack refused last time, or NULL */
	bool registered;		/* @notifier */
};

static unsigned int restore_id __read_mostly;

#define for_each_request(request, blob, left)						\
	for ((request) = (struct nlmsghdr *)(blob).data, (left) = (blob).len;		\
	     nlmsg_ok(request, left); (request) = nlmsg_next(request, &(left)))

/* Returns false if the request should be tried again later. */
static bool repeat(struct socket *socket, struct nlmsghdr *request)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK };
	struct msghdr out = { .msg_name = &kernel, .msg_namelen = sizeof(kernel) }, in = {};
	struct kvec vector = { request, request->nlmsg_len };
	struct {
		struct nlmsghdr header;
		int error;
	} answer;

	if (kernel_sendmsg(socket, &out, &vector, 1, vector.iov_len) < 0)
		return false;
	/* The request has been carried out by now, and only a refusal is answered. */
	vector = (struct kvec){ &answer, sizeof(answer) };
	if (kernel_recvmsg(socket, &in, &vector, 1, sizeof(answer), MSG_DONTWAIT) != sizeof(answer))
		return true;
	return answer.error == -EEXIST || answer.error == -EOPNOTSUPP;
}

static void repeat_all(struct restore *restore, struct socket *socket)
{
	struct nlmsghdr *request;
	int left;

	/* While IPv6 is disabled, one request a second is enough to see that it still is. */
	if (!atomic_xchg(&restore->events, 0) && restore->failed &&
	    !repeat(socket, restore->failed))
		return;
	restore->failed = NULL;
	for_each_request(request, restore->requests, left) {
		if (!repeat(socket, request) && !restore->failed)
			restore->failed = request;
		cond_resched();
	}
}

static void replace_requests(struct restore *restore, struct ftr_blob requests)
{
	kvfree(restore->requests.data);
	restore->requests = requests;
	restore->failed = NULL;
}

/* Frees the requests if they are outdated. A device that is down stays so, and needs no routes. */
static bool should_repeat(struct restore *restore)
{
	const struct ftr_net *state = ftr_net(restore->net);
	bool valid, running;

	rtnl_lock();
	valid = state->instance && state->changes == restore->changes;
	running = valid && netif_running(state->instance->dev);
	rtnl_unlock();
	if (!valid)
		replace_requests(restore, (struct ftr_blob){});
	return running && restore->requests.len;
}

static void restore_work(struct work_struct *work)
{
	struct restore *restore = container_of(work, struct restore, work.work);
	struct socket *socket;
	int err;

	if (!maybe_get_net(restore->net))
		return;
	mutex_lock(&restore->lock);
	if (restore->requests.len && should_repeat(restore)) {
		err = sock_create_kern(restore->net, AF_NETLINK, SOCK_RAW, NETLINK_ROUTE, &socket);
		if (!err) {
			repeat_all(restore, socket);
			sock_release(socket);
		}
		if (err || restore->failed)
			queue_delayed_work(system_long_wq, &restore->work, RETRY_DELAY);
	}
	mutex_unlock(&restore->lock);
	put_net(restore->net);
}

void ftr_restore_schedule(struct net *net)
{
	struct restore *restore = net_generic(net, restore_id);

	atomic_inc(&restore->events);
	queue_delayed_work(system_long_wq, &restore->work, SETTLE_DELAY);
}

/* The device of a route that has one next hop of its own, as ours do; otherwise NULL. */
static const struct net_device *route_device(struct fib_notifier_info *info)
{
	const struct fib6_info *route6;
	const struct fib_info *route4;

	if (info->family == AF_INET) {
		route4 = container_of(info, struct fib_entry_notifier_info, info)->fi;
		return route4->nh ? NULL : route4->fib_nh[0].fib_nh_dev;
	}
	if (info->family == AF_INET6) {
		route6 = container_of(info, struct fib6_entry_notifier_info, info)->rt;
		return route6->nh ? NULL : route6->fib6_nh[0].fib_nh_dev;
	}
	return NULL;
}

/* This sees the removal of an address too, because its local route goes with it. */
static int route_event(struct notifier_block *notifier, unsigned long event, void *info)
{
	struct restore *restore = container_of(notifier, struct restore, notifier);
	const struct net_device *dev = event == FIB_EVENT_ENTRY_DEL ? route_device(info) : NULL;

	if (dev && dev->ifindex == READ_ONCE(restore->ifindex))
		ftr_restore_schedule(restore->net);
	return NOTIFY_DONE;
}

/* Whatever flags they came with, the requests can only add what is not there. */
static bool prepare_requests(struct ftr_blob requests)
{
	struct nlmsghdr *request;
	int left;

	for_each_request(request, requests, left) {
		if (request->nlmsg_type != RTM_NEWADDR && request->nlmsg_type != RTM_NEWROUTE)
			return false;
		request->nlmsg_flags = NLM_F_REQUEST | NLM_F_CREATE | NLM_F_EXCL;
	}
	return !left;
}

static int watch_routes(struct restore *restore, struct netlink_ext_ack *extack)
{
	const struct ftr_net *state = ftr_net(restore->net);
	int err;

	rtnl_lock();
	restore->changes = state->changes;
	WRITE_ONCE(restore->ifindex, state->instance ? state->instance->dev->ifindex : 0);
	rtnl_unlock();
	if (!restore->ifindex)
		return ftr_nothing_loaded(extack);
	if (restore->registered)
		return 0;
	err = register_fib_notifier(restore->net, &restore->notifier, NULL, extack);
	if (err)
		return ftr_refuse(extack, err, "the routing tables change too fast to be watched");
	restore->registered = true;
	return 0;
}

int ftr_restore_set(struct net *net, struct ftr_blob requests, struct netlink_ext_ack *extack)
{
	struct restore *restore = net_generic(net, restore_id);
	int err;

	mutex_lock(&restore->lock);
	if (prepare_requests(requests))
		err = watch_routes(restore, extack);
	else
		err = ftr_refuse(extack, -EINVAL, "the routes are not a list of rtnetlink requests");
	if (err) {
		kvfree(requests.data);
		requests = (struct ftr_blob){};
	}
	replace_requests(restore, requests);
	mutex_unlock(&restore->lock);
	/* Some may not have taken effect yet, if IPv6 is disabled. */
	if (requests.len)
		ftr_restore_schedule(net);
	return err;
}

static int __net_init restore_net_init(struct net *net)
{
	struct restore *restore = net_generic(net, restore_id);

	restore->net = net;
	restore->notifier.notifier_call = route_event;
	INIT_DELAYED_WORK(&restore->work, restore_work);
	mutex_init(&restore->lock);
	return 0;
}

static void __net_exit restore_net_exit(struct net *net)
{
	struct restore *restore = net_generic(net, restore_id);

	if (restore->registered)
		unregister_fib_notifier(net, &restore->notifier);
	cancel_delayed_work_sync(&restore->work);
	kvfree(restore->requests.data);
	mutex_destroy(&restore->lock);
}

static struct pernet_operations restore_net_ops = {
	.init = restore_net_init,
	.exit = restore_net_exit,
	.id = &restore_id,
	.size = sizeof(struct restore),
};

int ftr_restore_start(void)
{
	return register_pernet_subsys(&restore_net_ops);
}

void ftr_restore_stop(void)
{
	unregister_pernet_subsys(&restore_net_ops);
}
