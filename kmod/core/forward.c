// SPDX-License-Identifier: GPL-2.0-only
#include "core/forward.h"
#include "core/repair.h"
#include "core/report.h"
#include "core/trace.h"

/* The trail ends where a repair begins: the repair has its own way back. */
static struct ftr_spread *active_spread(const struct ftr_step *step)
{
	return step->repair ? NULL : ftr_spread_of(step->header);
}

static u16 next_spread_port(struct ftr_step *step)
{
	const struct ftr_table *table = step->node->table;
	u16 port;

	if (step->header->flags & FTR_BACK) {
		port = ftr_trail_pop(step->header, table);
		return port < table->port_count ? port : FTR_NO_PORT;
	}
	/* Only packets for the root are spread. */
	if (step->header->target)
		return FTR_NO_PORT;
	return ftr_spread_port(step->node, step->tree, step->header, &step->verdict.rehashed_port);
}

static u16 next_tree_port(const struct ftr_step *step)
{
	u32 below = be32_to_cpu(step->header->target) - step->tree->dfs;

	if (ftr_repair_is_target(step) && below < step->tree->size &&
	    below >= step->tree->children_end)
		return ftr_repair_light_port(step);
	return ftr_tree_step(step->node->table, step->tree, step->header);
}

/* Sets the port to FTR_NO_PORT at the end of the route. Returns false for a malformed header. */
static bool find_hop(struct ftr_step *step, struct ftr_hop *hop)
{
	const struct ftr_header *header = step->header;
	unsigned int leg = be16_to_cpu(header->cursor), words;

	hop->next_leg = 0;
	if (be32_to_cpu(header->target) != step->tree->dfs) {
		hop->port = active_spread(step) ? next_spread_port(step) : next_tree_port(step);
		return hop->port != FTR_NO_PORT;
	}
	hop->port = ftr_word(header, leg + (header->flags & FTR_BACK ? FTR_LEG_IN : FTR_LEG_OUT));
	if (hop->port == FTR_NO_PORT)
		return true;
	if (header->flags & FTR_BACK) {
		words = ftr_word(header, leg + FTR_LEG_PREVIOUS);
		if (!words || words > leg)
			return false;
		hop->next_leg = leg - words;
	} else {
		hop->next_leg = leg + ftr_leg_len(header, leg);
	}
	return hop->port < step->node->table->port_count && ftr_leg_valid(header, hop->next_leg);
}

/* Turns the packet back at a dead port, and sends the link's label to its source. */
static void turn(struct ftr_step *step, const struct ftr_hop *hop)
{
	const struct ftr_node *node = step->node;
	struct ftr_header *header = step->header;
	unsigned int light = ftr_light_word(header, step->tree->light);
	__be32 blocked_by = header->far;
	struct ftr_tree_info info;

	step->verdict.dead_port = hop->port;
	ftr_name_fault(node, header, hop->port);
	/* A failed repair has set the flag, but it stands only if both links lead to one node. */
	if (header->far != blocked_by)
		header->attempts &= ~cpu_to_be16(FTR_FAR_DEAD);
	ftr_reverse(node->table, header);
	ftr_tree_info(node->table, step->tree, &info);
	if (hop->next_leg || !info.labelled)
		return;
	if (ftr_report(node, &info, header) || (light && ftr_fetch(node, header, light)))
		header->flags |= FTR_LABEL_FOLLOWS;
	else
		header->flags |= FTR_LABEL_LOST;
}

static enum ftr_action leave(const struct ftr_step *step, const struct ftr_hop *hop)
{
	const struct ftr_table *table = step->node->table;
	struct ftr_spread *spread = active_spread(step);
	struct ftr_header *header = step->header;
	struct ftr_probe *probe = ftr_payload(header);

	if (!header->budget)
		return FTR_DROP_BUDGET;
	ftr_spend_hop(header);
	if (spread && !(header->flags & FTR_BACK))
		ftr_trail_push(header, spread, &table->ports[hop->port]);
	if (hop->next_leg)
		ftr_enter_leg(header, hop->next_leg);
	if (header->kind == FTR_PROBE && !(header->flags & FTR_BACK))
		probe->length = cpu_to_be64(be64_to_cpu(probe->length) +
					    table->ports[hop->port].weight);
	return FTR_SEND;
}

static bool well_formed(const struct ftr_header *header, unsigned int len)
{
	unsigned int payload = len - ftr_header_len(header);

	if (!ftr_leg_valid(header, be16_to_cpu(header->cursor)))
		return false;
	switch (header->kind) {
	case FTR_DATA:
		return !(header->flags & FTR_ARRIVED) ||
		       (header->flags & FTR_BACK && ftr_declined(header));
	case FTR_PROBE:
		return payload >= sizeof(struct ftr_probe);
	case FTR_TRACE:
		return payload >= sizeof(struct ftr_trace);
	case FTR_REPORT:
		return payload > sizeof(struct ftr_report) && header->flags & FTR_BACK;
	case FTR_FETCH:
	case FTR_NOTICE:
		return header->flags & FTR_BACK;
	default:
		return false;
	}
}

static bool is_mine(const struct ftr_table *table, const u8 *address)
{
	return !memcmp(address, table->address6, sizeof(table->address6));
}

/* Reverses a packet that has got as far as it was meant to. */
static void send_back(const struct ftr_step *step)
{
	step->header->flags |= FTR_ARRIVED | (step->repair ? FTR_EXTENDED : 0);
	ftr_reverse(step->node->table, step->header);
}

/* Marks a packet for a shared prefix that this node does not offer, and returns whether it did. */
static bool decline(const struct ftr_step *step)
{
	struct ftr_tag *tag = ftr_find_tag(step->header);
	const struct ftr_node *node = step->node;

	if (!tag || (node->ops->offers && node->ops->offers(node, tag)))
		return false;
	tag->flags |= FTR_TAG_DECLINED;
	return true;
}

/* The route ends here. Returns false if the packet has been reversed and goes on. */
static bool arrive(struct ftr_step *step)
{
	struct ftr_header *header = step->header;
	bool back = header->flags & FTR_BACK;

	if (!is_mine(step->node->table, back ? header->source : header->destination)) {
		step->verdict.action = FTR_DROP_MISROUTED;
	} else if (!back && decline(step)) {
		ftr_trace_visit(step, FTR_TRACE_TURNED);
		step->verdict.declined = true;
		send_back(step);
		return false;
	} else if (back || header->kind == FTR_DATA) {
		step->verdict.action = back ? FTR_RETURNED : FTR_DELIVER;
	} else {
		ftr_trace_answer(step);
		send_back(step);
		return false;
	}
	return true;
}

/* Returns true once there is a verdict, and false if it has reversed the packet. */
static bool route(struct ftr_step *step)
{
	const struct ftr_node *node = step->node;
	struct ftr_hop hop;

	if (step->repair && ftr_repair_follow(step))
		return true;
	if (!step->tree || !find_hop(step, &hop)) {
		step->verdict.action = step->tree ? FTR_DROP_MALFORMED : FTR_DROP_NO_TREE;
		return true;
	}
	if (hop.port == FTR_NO_PORT)
		return arrive(step);
	if (node->ops->alive(node, hop.port)) {
		step->verdict.port = hop.port;
		step->verdict.action = leave(step, &hop);
		return true;
	}
	if (ftr_repair_start(step, &hop))
		return true;
	if (step->header->flags & FTR_BACK) {
		step->verdict.action = FTR_DROP_NO_WAY_BACK;
		return true;
	}
	if (step->repair)
		ftr_repair_blocked(step, hop.port);
	else
		turn(step, &hop);
	return false;
}

static enum ftr_action serve_fetch(const struct ftr_step *step)
{
	struct ftr_tree_info info;

	if (!step->tree)
		return FTR_DROP_NO_TREE;
	ftr_tree_info(step->node->table, step->tree, &info);
	return ftr_report(step->node, &info, step->header) ? FTR_CONSUMED : FTR_DROP_NO_LABEL;
}

/* A packet that is going back gets a verdict, so the second call is the last. */
static __always_inline void decide(struct ftr_step *step)
{
	if (!route(step))
		route(step);
}

static void decide_for_trace(struct ftr_step *step)
{
	const struct ftr_verdict *verdict = &step->verdict;

	ftr_trace_visit(step, 0);
	if (ftr_trace_at_limit(step->header))
		send_back(step);
	decide(step);
	if (verdict->dead_port != FTR_NO_PORT)
		ftr_trace_visit(step, FTR_TRACE_TURNED);
	if (verdict->repaired_port != FTR_NO_PORT || verdict->rehashed_port != FTR_NO_PORT)
		ftr_trace_visit(step, FTR_TRACE_REPAIRED);
}

struct ftr_verdict ftr_forward(const struct ftr_node *node, struct ftr_header *header,
			       unsigned int len)
{
	struct ftr_step step = {
		.node = node,
		.tree = ftr_find_tree(node->table, be32_to_cpu(header->tree)),
		.header = header,
		.len = len,
		.verdict = ftr_verdict(FTR_DROP_MALFORMED, FTR_NO_PORT),
	};

	if (!well_formed(header, len) || !ftr_repair_find(&step))
		return step.verdict;
	if (header->kind == FTR_FETCH)
		return ftr_verdict(serve_fetch(&step), FTR_NO_PORT);
	if (unlikely(header->kind == FTR_TRACE))
		decide_for_trace(&step);
	else
		decide(&step);
	return step.verdict;
}
