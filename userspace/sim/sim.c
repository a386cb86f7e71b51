// SPDX-License-Identifier: GPL-2.0-only
#include "base/error.h"
#include "base/memory.h"
#include "core/flow.h"
#include "core/source/avoid.h"
#include "core/source/owners.h"
#include "netfile/format.h"
#include "sim/cache.h"
#include "sim/sim.h"

/* Long enough for every timer in the source to run out, should a packet be lost. */
#define MAX_TICKS (2 * FTR_HOLD_MS / FTR_TICK_MS)

/* Hops in one run; tables that agree with each other never come near it. */
#define MAX_STEPS (1U << 27)

struct packet {
	struct packet *next;
	u32 node;		/* where it is */
	u16 port;		/* that it is to leave by, or FTR_NO_PORT to be forwarded there */
	unsigned int len;
	u8 *bytes;		/* in @room, with space before them for a repair */
	u8 room[];
};

struct sim {
	struct net *net;
	struct cache cache;
	struct buffer source_memory;
	sim_tap_fn *tap;
	void *tap_context;
	u32 flow;
	const struct owner_set *owners;
	unsigned int copy;

	/* One run: */
	struct ftr_node node;	/* that is forwarding */
	struct packet *packet;	/* that it is forwarding */
	const struct ftr_table *table;	/* of the source */
	struct ftr_source *source;
	const struct ftr_directory *directory;	/* of the destination alone, or of the owners */
	struct ftr_pick pick;
	const struct link_set *dead;
	u32 from;
	u64 now;
	u32 steps;
	struct packet *queue;
	struct packet **queue_end;
	struct walk *walk;	/* of the one data packet */
	bool travelling;	/* it has left its source, and is not back yet */
	bool held;
};

static void enqueue(struct sim *sim, struct packet *packet)
{
	packet->next = NULL;
	*sim->queue_end = packet;
	sim->queue_end = &packet->next;
}

static struct packet *dequeue(struct sim *sim)
{
	struct packet *packet = sim->queue;

	sim->queue = packet->next;
	if (!sim->queue)
		sim->queue_end = &sim->queue;
	return packet;
}

static void *new_packet(struct sim *sim, u32 node, unsigned int len, u16 port)
{
	struct packet *packet = xrealloc(NULL, 1, sizeof(*packet) + FTR_MAX_REPAIR_BYTES + len);

	*packet = (struct packet){ .node = node, .port = port, .len = len };
	packet->bytes = packet->room + FTR_MAX_REPAIR_BYTES;
	enqueue(sim, packet);
	return packet->bytes;
}

static struct sim *sim_of(const struct ftr_node *node)
{
	return container_of(node, struct sim, node);
}

static bool port_alive(const struct ftr_node *node, u16 port)
{
	return !link_set_has(sim_of(node)->dead, node->table->ports[port].link);
}

static bool may_report(const struct ftr_node *node, const struct ftr_header *header)
{
	return true;
}

static void *spawn_report(const struct ftr_node *node, unsigned int len, u16 port)
{
	return new_packet(sim_of(node), node->table->node, len, port);
}

static struct ftr_header *resize(const struct ftr_node *node, int bytes)
{
	struct packet *packet = sim_of(node)->packet;
	unsigned int header_len = ftr_header_len((struct ftr_header *)packet->bytes);

	if (bytes > packet->bytes - packet->room ||
	    (bytes > 0 && packet->len + bytes > node->table->params.mtu))
		return NULL;
	packet->bytes = memmove(packet->bytes - bytes, packet->bytes,
				header_len + min_t(int, bytes, 0));
	packet->len += bytes;
	return (struct ftr_header *)packet->bytes;
}

static bool offers(const struct ftr_node *node, const struct ftr_tag *tag)
{
	return owner_set_offers(sim_of(node)->owners, node->table->node);
}

static const struct ftr_node_ops node_ops = {
	.alive = port_alive,
	.may_report = may_report,
	.spawn = spawn_report,
	.resize = resize,
	.offers = offers,
};

static void *source_alloc(void *context, size_t size)
{
	return malloc(size);
}

static void source_free(void *context, void *memory)
{
	free(memory);
}

/* With one packet at a time there is no use for a cache of routes, or for events. */
static void publish(void *context, u32 peer, struct ftr_route *route)
{
}

static void fault_event(void *context, const struct ftr_fault_info *fault, bool learned)
{
}

static void release(void *context, u32 peer)
{
	((struct sim *)context)->held = false;
}

static void *spawn_probe(void *context, unsigned int len)
{
	struct sim *sim = context;

	return new_packet(sim, sim->from, len, FTR_NO_PORT);
}

static const struct ftr_source_ops source_ops = {
	source_alloc, source_free, publish, release, spawn_probe, fault_event, NULL,
};

static void end_walk(struct sim *sim, enum outcome outcome)
{
	sim->walk->outcome = outcome;
	sim->walk = NULL;
}

static const struct ftr_peer *peer_of(const struct sim *sim)
{
	return &sim->directory->peers[sim->pick.peer];
}

static void launch(struct sim *sim, const struct ftr_route *route)
{
	unsigned int id_len = sim->copy == PLAIN_DATA ? 0 : sizeof(struct ftr_twin);
	unsigned int len = route->len + id_len + (sim->owners ? sizeof(struct ftr_tag) : 0);
	struct ftr_header *header = new_packet(sim, sim->from, len, FTR_NO_PORT);

	memcpy(header, route->header, route->len);
	ftr_set_flow(header, sim->flow);
	if (sim->walk->attempt_count)
		header->attempts = cpu_to_be16(sim->walk->attempt_count);
	if (id_len)
		ftr_twin_put_id(header, (struct ftr_twin_id){ .stream = cpu_to_be32(1) });
	if (sim->owners)
		ftr_add_tag(header, sim->owners->number, sim->pick.last);
	ftr_set_len(header, len);
	walk_sent(sim->walk, header, peer_of(sim));
	sim->travelling = true;
}

/* The data packet is at its source. */
static void send_data(struct sim *sim)
{
	enum ftr_route_status status = FTR_ROUTE_UNREACHABLE;
	const struct owner_set *owners = sim->owners;
	struct ftr_route *route = NULL;
	union ftr_twin_route twin;

	while (!owners ||
	       ftr_owner_choose(sim->source, owners->number, sim->flow, sim->now, &sim->pick)) {
		if (sim->copy != PLAIN_DATA && !sim->walk->attempt_count &&
		    ftr_twin_route(sim->table, peer_of(sim), sim->copy, &twin)) {
			launch(sim, &twin.route);
			return;
		}
		status = ftr_source_route(sim->source, sim->pick.peer, sim->now, &route);
		if (!owners || !ftr_is_refusal(status))
			break;
		ftr_owner_refused(sim->source, owners->number, sim->pick.peer);
	}
	if (status == FTR_ROUTE_PENDING)
		sim->held = true;
	else if (status == FTR_ROUTE_FOUND && sim->walk->attempt_count < FTR_MAX_ATTEMPTS)
		launch(sim, route);
	else
		end_walk(sim, status == FTR_ROUTE_UNREACHABLE ? OUTCOME_UNREACHABLE :
								OUTCOME_UNDECIDED);
}

/* Forwards as the module does, by the fast path where that serves. */
static struct ftr_verdict forward(struct sim *sim, struct packet *packet)
{
	struct ftr_verdict verdict = ftr_verdict(FTR_SEND, packet->port);
	struct ftr_header *header = (struct ftr_header *)packet->bytes;

	if ((sim->tap && !sim->tap(sim->tap_context, packet->node, header, packet->len)) ||
	    !ftr_header_valid(header, packet->len))
		return ftr_verdict(FTR_DROP_MALFORMED, FTR_NO_PORT);
	if (packet->port != FTR_NO_PORT)
		return verdict;
	verdict.port = ftr_transit(sim->node.table, header);
	if (verdict.port == FTR_NO_PORT || !port_alive(&sim->node, verdict.port))
		return ftr_forward(&sim->node, header, packet->len);
	ftr_depart(sim->node.table, header, verdict.port);
	return verdict;
}

/* Moves the packet at the head of the queue by one hop. */
static int step(struct sim *sim)
{
	struct packet *packet = dequeue(sim);
	int status = cache_table(&sim->cache, packet->node, &sim->node.table);
	enum ftr_receipt receipt = FTR_TAKEN;
	const struct ftr_header *header;
	struct ftr_verdict verdict;
	u32 peer;

	if (!status && ++sim->steps > MAX_STEPS)
		status = net_damaged(sim->net, "its tables keep packets going round");
	if (status) {
		free(packet);
		return status;
	}
	sim->packet = packet;
	verdict = forward(sim, packet);
	header = (struct ftr_header *)packet->bytes;
	if (sim->walk)
		walk_step(sim->walk, sim->node.table, header, &verdict);
	if (verdict.action == FTR_SEND) {
		packet->node = sim->node.table->ports[verdict.port].neighbor;
		packet->port = FTR_NO_PORT;
		enqueue(sim, packet);
		return 0;
	}
	if (verdict.action == FTR_RETURNED && packet->node == sim->from)
		receipt = ftr_source_receive(sim->source, header, packet->len, sim->now, &peer);
	if (header->kind == FTR_DATA)
		sim->travelling = false;
	if (sim->walk && receipt == FTR_NO_ROOM)
		end_walk(sim, OUTCOME_UNDECIDED);
	if (sim->walk && header->kind == FTR_DATA && verdict.action != FTR_RETURNED)
		end_walk(sim, verdict.action == FTR_DELIVER ? OUTCOME_DELIVERED : OUTCOME_DROPPED);
	free(packet);
	return 0;
}

/* The module routes a packet as soon as it may, so what probes find later cannot help that one. */
static bool data_goes_first(const struct sim *sim)
{
	return sim->walk && !sim->travelling && !sim->held &&
	       ((const struct ftr_header *)sim->queue->bytes)->kind == FTR_PROBE;
}

static int drain(struct sim *sim)
{
	int status = 0;

	while (sim->queue && !status && !data_goes_first(sim))
		status = step(sim);
	return status;
}

int sim_wait(struct sim *sim, unsigned int ms)
{
	int status = 0;

	for (u64 end = sim->now + ms; sim->now < end && !status;) {
		sim->now += FTR_TICK_MS;
		ftr_source_tick(sim->source, sim->now);
		status = drain(sim);
	}
	return status;
}

int sim_send(struct sim *sim, struct walk *walk)
{
	bool is_here = sim->owners ? owner_set_offers(sim->owners, sim->from) :
				     sim->directory->peers->node == sim->from;
	int status = 0, ticks = 0;

	walk_start(walk, sim->from);
	sim->walk = is_here ? NULL : walk;
	sim->travelling = false;
	sim->held = false;
	while (sim->walk && !status) {
		if (!sim->held) {
			send_data(sim);
			status = drain(sim);
		} else if (++ticks <= MAX_TICKS) {
			status = sim_wait(sim, FTR_TICK_MS);
		} else {
			end_walk(sim, OUTCOME_DROPPED);
		}
	}
	return status;
}

static int tell_faults(struct sim *sim, const struct ftr_table *table)
{
	if (sim->dead->count > FTR_MAX_AVOIDED)
		return fail(STATUS_INPUT, "a source can be told of %u links, not %u",
			    FTR_MAX_AVOIDED, sim->dead->count);
	for (u32 i = 0; i < sim->dead->count; i++) {
		struct ftr_bytes label;
		int status = cache_avoid_label(&sim->cache, sim->dead->links[i], &label);
		const char *problem;
		u32 link;

		if (status)
			return status;
		problem = ftr_avoid_check(label, table, &link);
		if (problem)
			return net_damaged(sim->net, problem);
		ftr_source_avoid(sim->source, label, sim->now);
	}
	return 0;
}

static void sim_stop(struct sim *sim)
{
	while (sim->queue)
		free(dequeue(sim));
	if (sim->source)
		ftr_source_destroy(sim->source);
	sim->source = NULL;
	sim->walk = NULL;
}

static int find_directory(struct sim *sim, u32 to, const struct ftr_directory **directory)
{
	const struct owner_set *owners = sim->owners;
	u32 *nodes;
	int status;

	if (!owners)
		return cache_directory(&sim->cache, &to, 1, directory);
	nodes = xcalloc(owners->count, sizeof(*nodes));
	for (u32 i = 0; i < owners->count; i++)
		nodes[i] = owners->owners[i].node;
	status = cache_directory(&sim->cache, nodes, owners->count, directory);
	free(nodes);
	if (!status && owners->number >= (*directory)->shared.count)
		return net_damaged(sim->net, "its directory lacks a shared prefix");
	return status;
}

int sim_start(struct sim *sim, u32 from, u32 to, const struct link_set *dead, bool known)
{
	const struct ftr_directory *directory;
	const struct ftr_table *table;
	int status;

	sim_stop(sim);
	cache_trim(&sim->cache);
	status = cache_table(&sim->cache, from, &table) ?: find_directory(sim, to, &directory);
	if (status)
		return status;
	sim->source = ftr_source_init(buffer_reserve(&sim->source_memory,
						     ftr_source_size(table, directory)),
				      table, directory, &source_ops, sim);
	sim->table = table;
	sim->directory = directory;
	sim->pick = (struct ftr_pick){};
	sim->dead = dead;
	sim->from = from;
	sim->now = 0;
	sim->steps = 0;
	return known ? tell_faults(sim, table) : 0;
}

/* A long detour can make another owner the nearest, and the way to that may have faults too. */
static int settle_owner(struct sim *sim, struct walk *settled)
{
	int status = 0;

	for (u32 left = sim->owners->count; !status && left && settled->bounces + settled->repairs;
	     left--) {
		walk_free(settled);
		status = sim_send(sim, settled);
		walk_free(settled);
		status = status ?: sim_wait(sim, FTR_TICK_MS) ?: sim_send(sim, settled);
	}
	return status;
}

int sim_run(struct sim *sim, u32 from, u32 to, const struct link_set *dead, bool known,
	    struct journey *journey)
{
	struct walk second = {};
	int status;

	*journey = (struct journey){};
	status = sim_start(sim, from, to, dead, known) ?: sim_send(sim, &journey->first);
	/* After a repair, the source spends probes only if the route is used again. */
	if (!status && (sim->owners || (journey->first.repairs && !journey->first.bounces)))
		status = sim_send(sim, &second);
	walk_free(&second);
	/* One tick starts a round of probes, if a fault was met. */
	status = status ?: sim_wait(sim, FTR_TICK_MS) ?: sim_send(sim, &journey->settled);
	return status || !sim->owners ? status : settle_owner(sim, &journey->settled);
}

void sim_set_owners(struct sim *sim, const struct owner_set *owners)
{
	sim->owners = owners;
}

void sim_set_copy(struct sim *sim, unsigned int copy)
{
	sim->copy = copy;
}

void sim_set_flow(struct sim *sim, u32 flow)
{
	sim->flow = flow;
}

struct ftr_source *sim_source(struct sim *sim)
{
	return sim->source;
}

void sim_tap(struct sim *sim, sim_tap_fn *tap, void *context)
{
	sim->tap = tap;
	sim->tap_context = context;
}

static struct sim *create(struct net *net, struct shared_tables *shared)
{
	struct sim *sim = xcalloc(1, sizeof(*sim));

	sim->net = net;
	sim->copy = PLAIN_DATA;
	sim->node.ops = &node_ops;
	sim->queue_end = &sim->queue;
	cache_init(&sim->cache, net, shared);
	return sim;
}

struct sim *sim_new(struct net *net)
{
	return create(net, NULL);
}

struct sim *sim_new_beside(const struct sim *first)
{
	return create(first->net, first->cache.shared);
}

void sim_free(struct sim *sim)
{
	if (!sim)
		return;
	sim_stop(sim);
	cache_free(&sim->cache);
	buffer_free(&sim->source_memory);
	free(sim);
}
