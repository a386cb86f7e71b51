// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "sim/walk.h"

void walk_start(struct walk *walk, u32 node)
{
	*walk = (struct walk){};
	*array_push(walk->hops, walk->hop_count) = (struct hop){ node, NO_LINK, NO_LINK };
}

static u32 count_legs(const struct ftr_header *header)
{
	u32 leg = FTR_FIRST_LEG, legs = 1;

	for (; ftr_word(header, leg + FTR_LEG_OUT) != FTR_NO_PORT; legs++)
		leg += ftr_leg_len(header, leg);
	return legs;
}

void walk_sent(struct walk *walk, const struct ftr_header *header, const struct ftr_peer *peer)
{
	struct attempt *attempt = array_push(walk->attempts, walk->attempt_count);
	struct ftr_reader homes = ftr_reader(peer->label);
	struct ftr_home home = {};

	attempt->first_hop = walk->hop_count - 1;
	attempt->to = peer->node;
	attempt->tree = be32_to_cpu(header->tree);
	attempt->spread = ftr_spread_of(header);
	attempt->legs = count_legs(header);
	attempt->header_bytes = ftr_header_len(header);
	attempt->repaired_link = NO_LINK;
	attempt->blocked_link = NO_LINK;
	attempt->dead_link = NO_LINK;
	while (ftr_read_home(&homes, &home) && home.tree != attempt->tree)
		;
	attempt->twin = ftr_is_twin(header) && header->flags & FTR_QUIET;
	attempt->escapes = home.tree != attempt->tree;
	attempt->role = home.role;
	attempt->scale = home.scale;
}

void walk_step(struct walk *walk, const struct ftr_table *table, const struct ftr_header *header,
	       const struct ftr_verdict *verdict)
{
	struct attempt *attempt = &walk->attempts[walk->attempt_count - 1];
	const struct ftr_report *report = ftr_payload(header);

	if (header->kind == FTR_FETCH)
		attempt->fetched = true;
	if (header->kind == FTR_REPORT && verdict->action == FTR_RETURNED &&
	    ftr_fault_link(header) == attempt->dead_link) {
		attempt->reports++;
		attempt->label_bytes = be32_to_cpu(report->total);
	}
	if (header->kind != FTR_DATA)
		return;
	if (verdict->rehashed_port != FTR_NO_PORT) {
		walk->rehashes++;
		walk->hops[walk->hop_count - 1].rehashed_link =
			table->ports[verdict->rehashed_port].link;
	}
	walk->repairs += verdict->repaired_port != FTR_NO_PORT;
	if (verdict->repaired_port != FTR_NO_PORT && !(header->flags & FTR_BACK)) {
		attempt->repair_hop = walk->hop_count - 1;
		attempt->repaired_link = table->ports[verdict->repaired_port].link;
		attempt->repaired_far = table->ports[verdict->repaired_port].neighbor;
	}
	if (verdict->blocked_port != FTR_NO_PORT) {
		attempt->blocked_hop = walk->hop_count - 1;
		attempt->blocked_link = table->ports[verdict->blocked_port].link;
		attempt->blocked_far = table->ports[verdict->blocked_port].neighbor;
	}
	if (verdict->declined) {
		walk->bounces++;
		attempt->turn_hop = walk->hop_count - 1;
		attempt->declined = true;
	}
	if (verdict->dead_port != FTR_NO_PORT) {
		walk->bounces++;
		attempt->turn_hop = walk->hop_count - 1;
		attempt->dead_link = ftr_fault_link(header);
		attempt->far = be32_to_cpu(header->far);
		attempt->label = header->flags & (FTR_LABEL_FOLLOWS | FTR_LABEL_LOST);
	}
	if (verdict->action == FTR_SEND) {
		const struct ftr_port *port = &table->ports[verdict->port];

		*array_push(walk->hops, walk->hop_count) =
			(struct hop){ port->neighbor, port->link, NO_LINK };
		walk->length += port->weight;
	}
}

void journey_without_owner(struct journey *journey, u32 node)
{
	walk_start(&journey->first, node);
	walk_start(&journey->settled, node);
	journey->first.outcome = OUTCOME_NO_OWNER;
	journey->settled.outcome = OUTCOME_NO_OWNER;
}

void walk_free(struct walk *walk)
{
	free(walk->hops);
	free(walk->attempts);
	*walk = (struct walk){};
}

void journey_free(struct journey *journey)
{
	walk_free(&journey->first);
	walk_free(&journey->settled);
}

const char *outcome_text(enum outcome outcome)
{
	static const char *const texts[] = {
		[OUTCOME_DELIVERED] = "delivered",
		[OUTCOME_UNREACHABLE] = "disconnected",
		[OUTCOME_UNDECIDED] = "undecided",
		[OUTCOME_NO_OWNER] = "no owner",
		[OUTCOME_DROPPED] = "dropped",
	};

	return texts[outcome];
}
