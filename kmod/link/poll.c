// SPDX-License-Identifier: GPL-2.0-only
#include <net/ipv6.h>
#include <net/sch_generic.h>

#include "link/hello.h"
#include "link/poll.h"
#include "link/port.h"
#include "link/task.h"
#include "node/counters.h"

/* An answer or a test. A full test has zeroes as its payload. */
struct message {
	struct ftr_link_header link;
	u8 mark;			/* of the test, or of the poll that is answered */
	u8 reserved;
	__be32 received[FTR_COLORS];	/* zero in a test */
} __packed __aligned(4);

static_assert(sizeof(struct message) == 56);

void ftr_poll_counts(const struct ftr_poller *poller, struct ftr_packet_counts *sum)
{
	unsigned int color;
	int cpu;

	*sum = (struct ftr_packet_counts){};
	for_each_possible_cpu(cpu) {
		const struct ftr_packet_counts *counts = per_cpu_ptr(poller->counts, cpu);

		for (color = 0; color < FTR_COLORS; color++) {
			sum->sent[color] += READ_ONCE(counts->sent[color]);
			sum->received[color] += READ_ONCE(counts->received[color]);
		}
		sum->sent_bytes += READ_ONCE(counts->sent_bytes);
		sum->received_bytes += READ_ONCE(counts->received_bytes);
		sum->dropped += READ_ONCE(counts->dropped);
	}
}

/*
 * A queue such as fq_codel drops packets that it has already accepted, and only its statistics
 * tell. The drops of netem are left out, because it stands for the wire.
 */
static void observe_queue(struct ftr_poller *poller, struct net_device *dev,
			  struct ftr_moment *moment)
{
	u32 before = poller->queue_drops, drops = 0;
	unsigned int i;

	moment->backlog = 0;
	for (i = 0; i < READ_ONCE(dev->real_num_tx_queues); i++) {
		const struct Qdisc *qdisc = rcu_dereference_bh(netdev_get_tx_queue(dev, i)->qdisc);

		if (!qdisc->enqueue)
			continue;
		moment->backlog += data_race(qdisc->qstats.backlog);	/* a hint is enough */
		if (strcmp(qdisc->ops->id, "netem") != 0)
			drops += data_race(qdisc->qstats.drops);	/* only a change matters */
	}
	poller->queue_drops = drops;
	moment->congested = drops != before && !qdisc_all_tx_empty(dev);
}

static bool take_flag(bool *flag)
{
	bool set = READ_ONCE(*flag);

	if (set)
		WRITE_ONCE(*flag, false);
	return set;
}

static void observe(struct ftr_neighbor *neighbor, struct ftr_moment *moment)
{
	struct ftr_poller *poller = &neighbor->poller;
	struct ftr_packet_counts sum;

	lockdep_assert_held(&poller->lock);
	ftr_poll_counts(poller, &sum);
	moment->sent[0] = sum.sent[0];
	moment->sent[1] = sum.sent[1];
	moment->sent_bytes = sum.sent_bytes;
	moment->now = ktime_to_us(ktime_get());
	moment->wanted = take_flag(&poller->wanted);
	observe_queue(poller, neighbor->interface->dev, moment);
	moment->congested |= take_flag(&poller->congested);
}

/* Shows the packet paths what has been decided. */
static void publish(struct ftr_neighbor *neighbor, u64 now)
{
	struct ftr_poller *poller = &neighbor->poller;
	const struct ftr_health *health = &poller->health;
	enum ftr_suspicion suspicion = ftr_health_suspicion(health);

	if (suspicion && !poller->suspicion)
		ftr_count(neighbor->interface->ftr, FTR_C_SUSPICIONS);
	WRITE_ONCE(poller->suspicion, suspicion);
	WRITE_ONCE(poller->confirmed, ftr_health_confirmed(health, now));
	WRITE_ONCE(poller->color, health->color);
	WRITE_ONCE(poller->rtt, health->rtt);
	WRITE_ONCE(poller->loss, ftr_health_loss(health));
}

static void schedule_task(struct ftr_neighbor *neighbor, u32 wait)
{
	/* The kernel rounds a timer up by one jiffy, so that it never fires early. */
	ftr_task_schedule_at(neighbor->interface->ftr, &neighbor->task,
			     jiffies + usecs_to_jiffies(wait) - 1);
}

/* Ends a packet path's hold of the lock. A port that starts to need tests gets its task woken. */
static void publish_and_unlock(struct ftr_neighbor *neighbor, u64 now)
	__releases(&neighbor->poller.lock)
{
	struct ftr_instance *ftr = neighbor->interface->ftr;
	struct ftr_poller *poller = &neighbor->poller;
	u32 wait = ftr_health_wait(&poller->health, now);
	bool wake = wait && (!poller->wait || wait < poller->wait / 2);

	if (wake)
		poller->wait = wait;
	publish(neighbor, now);
	spin_unlock(&poller->lock);
	if (!wake)
		return;
	ftr_ports_lock(ftr);
	/* A neighbour that has been freed meanwhile has no task any more. */
	if (poller->running)
		schedule_task(neighbor, wait);
	ftr_ports_unlock(ftr);
}

u8 ftr_poll_check(struct ftr_neighbor *neighbor, const struct sk_buff *skb)
{
	struct ftr_poller *poller = &neighbor->poller;
	const struct ftr_header *header = ftr_header_of(skb);
	struct ftr_moment moment;
	u8 mark;

	WRITE_ONCE(poller->checked, jiffies);
	if (!READ_ONCE(poller->running) || !spin_trylock(&poller->lock))
		return READ_ONCE(poller->color);
	if (!poller->running) {
		spin_unlock(&poller->lock);
		return 0;
	}
	observe(neighbor, &moment);
	mark = ftr_health_mark(&poller->health, &moment, skb->len);
	if (mark > FTR_MARK_COLOR) {
		memcpy(&poller->source, header->source, sizeof(poller->source));
		memcpy(&poller->destination, header->destination, sizeof(poller->destination));
	}
	publish_and_unlock(neighbor, moment.now);
	return mark;
}

static struct sk_buff *new_message(const struct ftr_neighbor *neighbor, enum ftr_kind kind, u8 mark,
				   unsigned int len, struct message **message)
{
	struct sk_buff *skb = ftr_link_packet(neighbor->interface, neighbor->ethernet.h_dest, kind,
					      sizeof(**message), len);

	if (!skb)
		return NULL;
	*message = (struct message *)skb_network_header(skb);
	(*message)->mark = mark;
	return skb;
}

void ftr_poll_answer(struct ftr_neighbor *neighbor, u8 mark)
{
	struct ftr_packet_counts sum;
	struct message *message;
	struct sk_buff *skb;
	unsigned int color;

	/* All segments of a GSO packet carry its poll. */
	if (READ_ONCE(neighbor->poller.answered) == mark)
		return;
	WRITE_ONCE(neighbor->poller.answered, mark);
	skb = new_message(neighbor, FTR_ANSWER, mark, sizeof(*message), &message);
	if (!skb)
		return;
	ftr_poll_counts(&neighbor->poller, &sum);
	for (color = 0; color < FTR_COLORS; color++)
		message->received[color] = htonl(sum.received[color]);
	ftr_count(neighbor->interface->ftr, FTR_C_ANSWERS_SENT);
	dev_queue_xmit(skb);
}

static void take_answer(struct ftr_neighbor *neighbor, const struct message *message)
{
	const u32 received[] = { ntohl(message->received[0]), ntohl(message->received[1]) };
	struct ftr_poller *poller = &neighbor->poller;
	struct ftr_moment moment;

	ftr_count(neighbor->interface->ftr, FTR_C_ANSWERS_RECEIVED);
	spin_lock(&poller->lock);
	if (!poller->running) {
		spin_unlock(&poller->lock);
		return;
	}
	observe(neighbor, &moment);
	ftr_health_answer(&poller->health, &moment, message->mark, received);
	publish_and_unlock(neighbor, moment.now);
}

void ftr_poll_receive(struct ftr_interface *interface, struct sk_buff *skb)
{
	struct ftr_neighbor *neighbor = ftr_from_neighbor(interface, skb);
	const struct message *message = (const struct message *)skb->data;

	if (!neighbor || skb->len < sizeof(*message)) {
		ftr_drop(interface->ftr, skb,
			 neighbor ? FTR_C_DROP_MALFORMED : FTR_C_DROP_STRANGER);
		return;
	}
	if (message->link.kind == FTR_TEST)
		ftr_poll_received(neighbor, skb, message->mark);
	else
		take_answer(neighbor, message);
	consume_skb(skb);
}

/* A test has the addresses and the traffic class of data, so that it meets the same filters. */
static void queue_test(struct ftr_neighbor *neighbor, u8 mark, unsigned int len)
{
	struct ftr_instance *ftr = neighbor->interface->ftr;
	struct ftr_poller *poller = &neighbor->poller;
	struct message *message;
	struct sk_buff *skb = new_message(neighbor, FTR_TEST, mark, len, &message);

	if (!skb)
		return;
	ip6_flow_hdr(&message->link.ip, 0, 0);
	message->link.ip.saddr = poller->source;
	message->link.ip.daddr = poller->destination;
	skb->priority = 0;
	this_cpu_inc(poller->counts->sent[mark & FTR_MARK_COLOR]);
	this_cpu_add(poller->counts->sent_bytes, len);
	ftr_count(ftr, FTR_C_TESTS_SENT);
	__skb_queue_tail(&ftr->hellos, skb);
}

/* Returns a generation whose packets may be marked and go to @neighbor, or NULL. */
static const struct ftr_generation *polling_generation(const struct ftr_neighbor *neighbor,
						       u16 *port)
{
	const struct ftr_instance *ftr = neighbor->interface->ftr;
	struct ftr_generation *gen, *found = NULL;

	if (!ftr->polls || !neighbor->two_way || !(neighbor->features & FTR_FEATURE_ANSWERS) ||
	    neighbor->interface->state != FTROUTE_STATE_UP)
		return NULL;
	ftr_for_each_generation(gen, ftr) {
		u16 its = gen->table->params.version > 1 ? ftr_port_to(gen, neighbor) : FTR_NO_PORT;

		if (its != FTR_NO_PORT && (!found || gen == ftr_active(ftr))) {
			found = gen;
			*port = its;
		}
	}
	return found;
}

static void start(struct ftr_poller *poller, const struct ftr_generation *gen, u16 port)
{
	u32 peer = ftr_peer_by_node(gen->directory, gen->table->ports[port].neighbor);

	memcpy(&poller->source, gen->table->address6, sizeof(poller->source));
	memcpy(&poller->destination, peer == FTR_NO_PEER ? gen->table->address6 :
	       gen->directory->peers[peer].address6, sizeof(poller->destination));
}

void ftr_poll_run(struct ftr_neighbor *neighbor)
{
	struct ftr_poller *poller = &neighbor->poller;
	struct ftr_moment moment = {};
	const struct ftr_generation *gen;
	enum ftr_test test;
	u16 port = 0;
	u8 mark;

	lockdep_assert_held(&neighbor->interface->ftr->port_lock);
	gen = polling_generation(neighbor, &port);
	if (!gen && !poller->running)
		return;
	spin_lock(&poller->lock);
	if (gen && !poller->running)
		start(poller, gen, port);
	WRITE_ONCE(poller->running, !!gen);
	if (gen) {
		observe(neighbor, &moment);
		test = ftr_health_test(&poller->health, &moment, &mark);
		if (test == FTR_SMALL_TEST)
			queue_test(neighbor, mark, sizeof(struct message));
		else if (test == FTR_FULL_TEST)
			queue_test(neighbor, mark, min(neighbor->mtu, gen->table->params.mtu));
	} else {
		memset(&poller->health, 0, sizeof(poller->health));
		WRITE_ONCE(poller->answered, 0);
	}
	poller->wait = gen ? ftr_health_wait(&poller->health, moment.now) : 0;
	if (poller->wait)
		schedule_task(neighbor, poller->wait);
	publish(neighbor, moment.now);
	spin_unlock(&poller->lock);
}
