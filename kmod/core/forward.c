// SPDX-License-Identifier: GPL-2.0-only
#include "core/forward.h"
#include "core/report.h"

/* Where a packet is to go next, before its port is known to be alive. */
struct hop {
	u16 port;
	unsigned int next_leg;	/* its first word, if the port leads off the tree; else 0 */
};

static bool leg_valid(const struct ftr_header *header, unsigned int leg)
{
	return leg >= FTR_FIRST_LEG && ftr_has_word(header, leg + FTR_LEG_STEPS - 1);
}

/* Makes @leg, which is valid, the current one. */
static void enter_leg(struct ftr_header *header, unsigned int leg)
{
	unsigned int end = leg + (header->flags & FTR_BACK ? FTR_LEG_FROM : FTR_LEG_TO);

	header->cursor = cpu_to_be16(leg);
	header->target = cpu_to_be32((u32)ftr_word(header, end) << 16 | ftr_word(header, end + 1));
}

/* The port is FTR_NO_PORT at the end of the route. Returns false for a wrong header. */
static bool find_hop(const struct ftr_table *table, const struct ftr_tree *tree,
		     const struct ftr_header *header, struct hop *hop)
{
	unsigned int leg = be16_to_cpu(header->cursor), words;

	hop->next_leg = 0;
	if (be32_to_cpu(header->target) != tree->dfs) {
		hop->port = ftr_tree_step(table, tree, header);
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
	return hop->port < table->port_count && leg_valid(header, hop->next_leg);
}

static void reverse(const struct ftr_table *table, struct ftr_header *header, u8 flags)
{
	header->flags |= FTR_BACK | flags;
	header->budget = cpu_to_be16(ftr_hop_budget(&table->params));
	enter_leg(header, be16_to_cpu(header->cursor));
}

/* Turns the packet at a dead port, and sees to the link's label. */
static void turn(const struct ftr_node *node, const struct ftr_tree *tree,
		 struct ftr_header *header, const struct hop *hop)
{
	const struct ftr_table *table = node->table;
	unsigned int step = ftr_light_word(header, tree->light);
	struct ftr_tree_info info;

	header->link = cpu_to_be32(table->ports[hop->port].link);
	header->near = cpu_to_be32(table->node);
	header->far = cpu_to_be32(table->ports[hop->port].neighbor);
	reverse(table, header, 0);
	ftr_tree_info(table, tree, &info);
	if (hop->next_leg || !info.labelled)
		return;
	if (ftr_report(node, &info, header) || (step && ftr_fetch(node, header, step)))
		header->flags |= FTR_LABEL_FOLLOWS;
	else
		header->flags |= FTR_LABEL_LOST;
}

/* Adds this node to a trace's list, unless it is the last there already. */
static void trace_visit(struct ftr_header *header, unsigned int len, u32 node, u32 mark)
{
	struct ftr_trace *trace = ftr_payload(header);
	unsigned int room, count;

	if (header->kind != FTR_TRACE || header->flags & FTR_ARRIVED)
		return;
	room = (len - ftr_header_len(header) - sizeof(*trace)) / sizeof(trace->hops[0]);
	count = be16_to_cpu(trace->count);
	if (count && count <= room &&
	    (be32_to_cpu(trace->hops[count - 1]) & ~FTR_TRACE_TURNED) == node) {
		trace->hops[count - 1] |= cpu_to_be32(mark);
	} else if (count < room) {
		trace->hops[count] = cpu_to_be32(node | mark);
		trace->count = cpu_to_be16(count + 1);
	} else {
		trace->overflowed = 1;
	}
}

static enum ftr_action leave(const struct ftr_table *table, struct ftr_header *header,
			     const struct hop *hop)
{
	struct ftr_probe *probe = ftr_payload(header);

	if (!header->budget)
		return FTR_DROP_BUDGET;
	ftr_spend_hop(header);
	if (hop->next_leg)
		enter_leg(header, hop->next_leg);
	if (header->kind == FTR_PROBE && !(header->flags & FTR_BACK))
		probe->length = cpu_to_be64(be64_to_cpu(probe->length) +
					    table->ports[hop->port].weight);
	return FTR_SEND;
}

static bool well_formed(const struct ftr_header *header, unsigned int len)
{
	unsigned int payload = len - ftr_header_len(header);

	if (!leg_valid(header, be16_to_cpu(header->cursor)))
		return false;
	switch (header->kind) {
	case FTR_DATA:
		return !(header->flags & FTR_ARRIVED);
	case FTR_PROBE:
		return payload >= sizeof(struct ftr_probe);
	case FTR_TRACE:
		return payload >= sizeof(struct ftr_trace);
	case FTR_REPORT:
		return payload > sizeof(struct ftr_report) && header->flags & FTR_BACK;
	case FTR_FETCH:
		return header->flags & FTR_BACK;
	default:
		return false;
	}
}

static bool is_mine(const struct ftr_table *table, const u8 *address)
{
	return !memcmp(address, table->address6, sizeof(table->address6));
}

static enum ftr_action route(const struct ftr_node *node, const struct ftr_tree *tree,
			     struct ftr_header *header, struct ftr_verdict *verdict)
{
	const struct ftr_table *table = node->table;
	struct hop hop;

	/* Twice at most: a round that does not return has set FTR_BACK. */
	while (find_hop(table, tree, header, &hop)) {
		bool back = header->flags & FTR_BACK;

		if (hop.port == FTR_NO_PORT) {
			if (!is_mine(table, back ? header->source : header->destination))
				return FTR_DROP_MISROUTED;
			if (back || header->kind == FTR_DATA)
				return back ? FTR_RETURNED : FTR_DELIVER;
			reverse(table, header, FTR_ARRIVED);
			continue;
		}
		if (node->ops->alive(node, hop.port)) {
			verdict->port = hop.port;
			return leave(table, header, &hop);
		}
		if (back)
			return FTR_DROP_NO_WAY_BACK;
		verdict->dead_port = hop.port;
		turn(node, tree, header, &hop);
	}
	return FTR_DROP_MALFORMED;
}

struct ftr_verdict ftr_forward(const struct ftr_node *node, struct ftr_header *header,
			       unsigned int len)
{
	struct ftr_verdict verdict = { .port = FTR_NO_PORT, .dead_port = FTR_NO_PORT };
	const struct ftr_table *table = node->table;
	const struct ftr_tree *tree = ftr_find_tree(table, be32_to_cpu(header->tree));
	struct ftr_tree_info info;

	if (!well_formed(header, len)) {
		verdict.action = FTR_DROP_MALFORMED;
	} else if (!tree) {
		verdict.action = FTR_DROP_NO_TREE;
	} else if (header->kind == FTR_FETCH) {
		ftr_tree_info(table, tree, &info);
		verdict.action = ftr_report(node, &info, header) ? FTR_CONSUMED : FTR_DROP_NO_LABEL;
	} else {
		trace_visit(header, len, table->node, 0);
		verdict.action = route(node, tree, header, &verdict);
		if (verdict.dead_port != FTR_NO_PORT)
			trace_visit(header, len, table->node, FTR_TRACE_TURNED);
	}
	return verdict;
}
