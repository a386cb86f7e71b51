// SPDX-License-Identifier: GPL-2.0-only
#include "core/repair.h"
#include "core/report.h"
#include "core/spread.h"

static unsigned int size_of(const struct ftr_repair *repair)
{
	return 2 + repair->option_len;
}

static unsigned int words_in(const struct ftr_repair *repair)
{
	return (size_of(repair) - sizeof(*repair)) / 2;
}

/* The legs must stay valid when the extension has been removed again. */
static bool leg_precedes(const struct ftr_step *step, __be16 leg)
{
	return be16_to_cpu(leg) >= FTR_FIRST_LEG &&
	       ftr_word_offset(be16_to_cpu(leg) + FTR_LEG_STEPS - 1) <
	       ftr_header_len(step->header) - size_of(step->repair);
}

static bool repair_valid(const struct ftr_step *step)
{
	const struct ftr_repair *repair = step->repair;

	return size_of(repair) >= sizeof(*repair) && size_of(repair) % 8 == 0 &&
	       repair->state <= FTR_REPAIR_RETRACING && repair->ports <= words_in(repair) &&
	       repair->next <= repair->ports && leg_precedes(step, repair->leg) &&
	       leg_precedes(step, repair->rejoin_leg);
}

bool ftr_repair_find(struct ftr_step *step)
{
	unsigned int at = offsetof(struct ftr_header, option_type);
	unsigned int end = ftr_header_len(step->header);
	u8 *bytes = (u8 *)step->header;

	if (step->header->version == 1)
		return true;
	while (at + 2 <= end) {
		u8 *option = bytes + at;

		at += 2 + option[1];
		if (at > end)
			return false;
		if (option[0] != FTR_EXTENSION_TYPE || !option[1] ||
		    !(option[2] & FTR_EXTENSION_CRITICAL))
			continue;
		if (option[2] != FTR_EXTENSION_REPAIR || at != end)
			return false;
		step->repair = (struct ftr_repair *)option;
		return repair_valid(step);
	}
	return at == end;
}

static bool resize(struct ftr_step *step, int bytes)
{
	struct ftr_header *header = step->node->ops->resize(step->node, bytes);

	if (!header)
		return false;
	header->extent += bytes / 8;
	header->payload_len = cpu_to_be16(be16_to_cpu(header->payload_len) + bytes);
	step->header = header;
	step->len += bytes;
	return true;
}

/* Removes the extension, and puts the packet on @leg of its route. */
static void remove_repair(struct ftr_step *step, __be16 leg)
{
	resize(step, -(int)size_of(step->repair));
	step->repair = NULL;
	step->header->flags &= ~FTR_EXTENDED;
	ftr_enter_leg(step->header, be16_to_cpu(leg));
}

static bool decide(struct ftr_step *step, enum ftr_action action)
{
	step->verdict.action = action;
	return true;
}

/* Sends the packet over one link of the path, forwards (@direction is 1) or backwards (-1). */
static bool cross(struct ftr_step *step, u16 port, int direction)
{
	struct ftr_repair *repair = step->repair;

	repair->in_port = cpu_to_be16(step->node->table->ports[port].far_port);
	repair->crossed = cpu_to_be16(be16_to_cpu(repair->crossed) + direction);
	step->verdict.port = port;
	return decide(step, FTR_SEND);
}

/* Reads the start of a serialised path. Returns false if there is none, or its port is dead. */
static bool open_path(const struct ftr_step *step, struct ftr_reader *path, u32 *hops, u32 *ports)
{
	struct ftr_reader ahead;
	u16 port;

	*hops = ftr_read_varint(path, FTR_MAX_PATH_HOPS);
	*ports = ftr_read_varint(path, FTR_MAX_PATH_PORTS);
	ahead = *path;
	port = ftr_read_varint(&ahead, step->node->table->port_count - 1);
	return !ahead.bad && *hops && *ports && step->node->ops->alive(step->node, port);
}

/*
 * The swap path leads out of the subtree of one of this node's ancestors, and so serves only
 * targets outside that subtree. The reader is empty for other targets.
 */
static struct ftr_reader swap_path(const struct ftr_step *step)
{
	struct ftr_reader path = {
		.at = step->node->table->bytes.data + step->tree->swap,
		.left = step->tree->swap_len,
	};
	struct ftr_span left;

	left.dfs = step->tree->dfs - ftr_read_varint(&path, FTR_MAX_NODES);
	left.size = ftr_read_varint(&path, FTR_MAX_NODES);
	if (ftr_span_holds(&left, be32_to_cpu(step->header->target)))
		ftr_read_fail(&path);
	return path;
}

/* The DFS numbers that are known to lie beyond the tree link of @port. */
static struct ftr_span beyond(const struct ftr_step *step, u16 port)
{
	const struct ftr_tree *tree = step->tree;
	const struct ftr_child *children = step->node->table->children + tree->first_child;
	u32 start = 1, i;

	if (port == tree->parent)
		return (struct ftr_span){ .dfs = tree->dfs + tree->size, .size = -tree->size };
	for (i = 0; i < tree->child_count; start = children[i++].end)
		if (children[i].port == port)
			return (struct ftr_span){ .dfs = tree->dfs + start,
						  .size = children[i].end - start };
	/* The range of a light child is not stored, but the target is in it. */
	return (struct ftr_span){ .dfs = be32_to_cpu(step->header->target), .size = 1 };
}

bool ftr_repair_start(struct ftr_step *step, const struct ftr_hop *hop)
{
	const struct ftr_table *table = step->node->table;
	bool back = step->header->flags & FTR_BACK;
	bool follows_tree = !back && !hop->next_leg;
	unsigned int size, old_len = ftr_header_len(step->header), i;
	struct ftr_span early_exit = {};
	struct ftr_reader path = {};
	struct ftr_repair *repair;
	u32 hops, ports;

	if (step->repair || !step->header->budget || step->header->version == 1 ||
	    !(back || be16_to_cpu(step->header->attempts) & FTR_MAY_REPAIR))
		return false;
	if (follows_tree && hop->port == step->tree->parent)
		path = swap_path(step);
	if (!open_path(step, &path, &hops, &ports)) {
		path = ftr_reader(table->ports[hop->port].bypass);
		if (!open_path(step, &path, &hops, &ports))
			return false;
		if (follows_tree)
			early_exit = beyond(step, hop->port);
	}
	size = ftr_repair_size(ports + (back ? 0 : table->params.light_steps));
	if (old_len + size > FTR_MAX_HEADER)
		return false;
	if (!back) {
		ftr_name_fault(step->node, step->header, hop->port);
		ftr_notify(step->node, step->header);
	}
	if (!resize(step, size))
		return false;

	repair = (struct ftr_repair *)((u8 *)step->header + old_len);
	for (i = 0; i < size; i += 8)
		memset((u8 *)repair + i, 0, 8);
	repair->option_type = FTR_EXTENSION_TYPE;
	repair->option_len = size - 2;
	repair->type = FTR_EXTENSION_REPAIR;
	repair->state = back ? FTR_REPAIR_BEHIND : FTR_REPAIR_AHEAD;
	repair->hops = cpu_to_be16(hops);
	repair->leg = step->header->cursor;
	repair->rejoin_leg = hop->next_leg ? cpu_to_be16(hop->next_leg) : repair->leg;
	repair->next = 1;
	repair->ports = ports;
	repair->first = cpu_to_be32(early_exit.dfs);
	repair->size = cpu_to_be32(early_exit.size);
	for (i = 0; i < ports; i++)
		repair->words[i] = cpu_to_be16(ftr_read_varint(&path, U16_MAX));
	step->repair = repair;
	step->header->flags |= FTR_EXTENDED;
	/* A report has its checksum in this place. */
	if (!back)
		step->header->attempts &= ~cpu_to_be16(FTR_MAY_REPAIR);
	/* The whole path costs one hop of the budget. Its own counter bounds the rest. */
	ftr_spend_hop(step->header);
	step->verdict.repaired_port = hop->port;
	return cross(step, be16_to_cpu(repair->words[0]), 1);
}

/* Leaves the path at this node, and records the node's tree label for the way back. */
static bool rejoin(struct ftr_step *step)
{
	const struct ftr_table *table = step->node->table;
	struct ftr_repair *repair = step->repair;
	struct ftr_tree_info info;
	unsigned int i;

	if (repair->state == FTR_REPAIR_BEHIND) {
		remove_repair(step, repair->rejoin_leg);
		return false;
	}
	if (!step->tree)
		return decide(step, FTR_DROP_NO_TREE);
	if (repair->ports + step->tree->light > words_in(repair))
		return decide(step, FTR_DROP_MALFORMED);
	if (step->tree->light) {
		struct ftr_reader steps;

		ftr_tree_info(table, step->tree, &info);
		steps = ftr_reader(info.place.steps);
		for (i = 0; i < step->tree->light; i++) {
			unsigned int siblings = info.labelled ? table->params.siblings : 0;
			u16 port = ftr_read_varint(&steps, U16_MAX);

			repair->words[repair->ports + i] = cpu_to_be16(port);
			while (siblings--)
				ftr_read_varint(&steps, U16_MAX);
		}
	}
	repair->state = FTR_REPAIR_REJOINED;
	repair->first = cpu_to_be32(step->tree->dfs);
	/* The fast path would go on spreading the packet, which has to keep to the tree now. */
	if (!ftr_spread_of(step->header))
		step->header->flags &= ~FTR_EXTENDED;
	ftr_renew_budget(table, step->header);
	ftr_enter_leg(step->header, be16_to_cpu(repair->rejoin_leg));
	return false;
}

static bool step_back(struct ftr_step *step, u16 port)
{
	if (port >= step->node->table->port_count || !step->repair->crossed)
		return decide(step, FTR_DROP_MALFORMED);
	if (!step->node->ops->alive(step->node, port))
		return decide(step, FTR_DROP_NO_WAY_BACK);
	step->repair->state = FTR_REPAIR_RETRACING;
	return cross(step, port, -1);
}

void ftr_repair_blocked(struct ftr_step *step, u16 port)
{
	ftr_name_fault(step->node, step->header, port);
	ftr_reverse(step->node->table, step->header);
	step->header->flags |= FTR_EXTENDED;
	step->verdict.blocked_port = port;
}

static bool advance(struct ftr_step *step)
{
	const struct ftr_table *table = step->node->table;
	struct ftr_repair *repair = step->repair;
	u16 in_port = be16_to_cpu(repair->in_port), port = !in_port;
	bool has_choice = table->port_count != 2;

	/* A trace can reach its limit on the path. */
	if (repair->state == FTR_REPAIR_AHEAD && step->header->flags & FTR_ARRIVED)
		return step_back(step, in_port);
	if (be16_to_cpu(repair->crossed) >= be16_to_cpu(repair->hops) ||
	    (step->tree &&
	     step->tree->dfs - be32_to_cpu(repair->first) < be32_to_cpu(repair->size)))
		return rejoin(step);
	if (has_choice) {
		if (repair->next >= repair->ports)
			return decide(step, FTR_DROP_MALFORMED);
		port = be16_to_cpu(repair->words[repair->next]);
		if (port == FTR_ANY_PORT && step->tree)
			port = ftr_spread_past_fault(step->node, step->tree, step->header);
	}
	if (port >= table->port_count || be16_to_cpu(repair->hops) > FTR_MAX_PATH_HOPS)
		return decide(step, FTR_DROP_MALFORMED);
	if (step->node->ops->alive(step->node, port)) {
		if (has_choice)
			repair->words[repair->next++] = repair->in_port;
		return cross(step, port, 1);
	}
	if (repair->state == FTR_REPAIR_BEHIND)
		return decide(step, FTR_DROP_NO_WAY_BACK);
	ftr_repair_blocked(step, port);
	return step_back(step, in_port);
}

static bool retrace(struct ftr_step *step)
{
	struct ftr_repair *repair = step->repair;
	struct ftr_header *header = step->header;

	if (!repair->crossed) {
		/* A blocked packet faces the dead port again, now with no right to a repair. */
		if (!(header->flags & FTR_ARRIVED)) {
			header->flags &= ~FTR_BACK;
			header->attempts |= cpu_to_be16(FTR_FAR_DEAD);
		}
		ftr_renew_budget(step->node->table, header);
		remove_repair(step, repair->leg);
		return false;
	}
	if (step->node->table->port_count == 2)
		return step_back(step, !repair->in_port);
	return step_back(step, repair->next ? be16_to_cpu(repair->words[--repair->next]) :
					      FTR_NO_PORT);
}

bool ftr_repair_follow(struct ftr_step *step)
{
	struct ftr_repair *repair = step->repair;

	if (repair->state == FTR_REPAIR_RETRACING)
		return retrace(step);
	if (repair->state != FTR_REPAIR_REJOINED)
		return advance(step);
	if (!ftr_repair_is_target(step))
		return false;
	step->header->target = repair->first;
	return step->tree && step->tree->dfs == be32_to_cpu(repair->first) &&
	       step_back(step, be16_to_cpu(repair->in_port));
}

u16 ftr_repair_light_port(const struct ftr_step *step)
{
	unsigned int word = step->repair->ports + step->tree->light;
	u16 port = word < words_in(step->repair) ? be16_to_cpu(step->repair->words[word]) :
						   FTR_NO_PORT;

	return port < step->node->table->port_count ? port : FTR_NO_PORT;
}
