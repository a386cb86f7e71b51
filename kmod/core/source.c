// SPDX-License-Identifier: GPL-2.0-only
/* The source's entry points. source_state.h says how its parts fit together. */
#include "source_state.h"

#define SWEEP_MS		250
#define ROUNDS_PER_TICK		64

#define MAX_CUTS		(FTR_MAX_FAULTS + FTR_MAX_AVOIDED)
#define WORK_BYTES		(128U << 10)
#define WORK_PER_LABEL_BYTE	16
#define MAX_WORK_BYTES		(16U << 20)

/* Enough to decode two more faults than f, all with the longest label. */
static size_t work_size(const struct ftr_params *params)
{
	u64 labels = (u64)params->cut_bytes * (params->siblings + 2);

	return min_t(u64, WORK_BYTES + WORK_PER_LABEL_BYTE * labels, MAX_WORK_BYTES);
}

size_t ftr_source_size(const struct ftr_table *table, const struct ftr_directory *directory)
{
	return sizeof(struct ftr_source) + directory->count * sizeof(struct ftr_destination) +
	       FTR_MAX_AVOIDED * sizeof(struct ftr_avoided) + MAX_CUTS * sizeof(struct ftr_cut) +
	       work_size(&table->params);
}

struct ftr_source *ftr_source_init(void *memory, const struct ftr_table *table,
				   const struct ftr_directory *directory,
				   const struct ftr_source_ops *ops, void *context)
{
	struct ftr_source *source = memory;

	memset(memory, 0, sizeof(*source) + directory->count * sizeof(struct ftr_destination));
	source->table = table;
	source->directory = directory;
	source->ops = ops;
	source->context = context;
	source->flows_end = &source->flows;
	source->destinations = (struct ftr_destination *)(source + 1);
	source->avoided = (struct ftr_avoided *)(source->destinations + directory->count);
	source->cuts = (struct ftr_cut *)(source->avoided + FTR_MAX_AVOIDED);
	source->work = source->cuts + MAX_CUTS;
	source->work_size = work_size(&table->params);
	return source;
}

void ftr_source_destroy(struct ftr_source *source)
{
	u32 peer;

	while (source->flows)
		ftr_flow_free(source, source->flows);
	for (peer = 0; peer < source->directory->count; peer++)
		ftr_route_free(source, source->destinations[peer].route);
	ftr_faults_sweep(source, true);
}

/* Most destinations need no flow: their route is all that is kept. */
static enum ftr_fate first_route(struct ftr_source *source, u32 peer)
{
	struct ftr_climb climb = {};
	struct ftr_route *route;
	enum ftr_fate fate = ftr_climb_plan(source, peer, &climb, &route);

	if (fate == FTR_FATE_SEND)
		ftr_set_route(source, peer, route);
	else if (fate != FTR_FATE_NO_MEMORY && source->avoided_count)
		ftr_flow_start(source, peer);	/* keeps the refusal, which took decoding */
	return fate;
}

enum ftr_fate ftr_source_route(struct ftr_source *source, u32 peer, u64 now,
			       struct ftr_route **route)
{
	struct ftr_destination *destination = &source->destinations[peer];
	enum ftr_fate fate = FTR_FATE_SEND;

	source->now = now;
	if (destination->flow)
		fate = destination->flow->fate;
	else if (!destination->route)
		fate = first_route(source, peer);
	if (fate == FTR_FATE_SEND) {
		*route = destination->route;
		ftr_route_touch(*route);
	}
	return fate;
}

static bool take_report(struct ftr_source *source, const struct ftr_header *header,
			unsigned int len)
{
	struct ftr_fault *fault = ftr_fault_meet(source, header);
	unsigned int plans = FTR_PLANS_AT_ONCE;
	struct ftr_flow *flow;

	if (!fault || ftr_fault_ready(fault))
		return true;
	if (!ftr_fault_add_piece(source, fault, ftr_payload(header), len - ftr_header_len(header)))
		return false;
	if (ftr_fault_ready(fault))
		for (flow = source->flows; flow && plans; flow = flow->next)
			plans -= ftr_flow_label_came(source, flow, fault);
	return true;
}

/* A packet that went by a route which has since been replaced teaches nothing. */
static enum ftr_receipt take_return(struct ftr_source *source, u32 peer,
				    const struct ftr_header *header)
{
	struct ftr_destination *destination = &source->destinations[peer];
	struct ftr_flow *flow = destination->flow;

	if (header->kind == FTR_PROBE) {
		if (flow && ftr_went_by(header, flow->trial))
			ftr_round_returned(source, flow, header);
		else if (flow && flow->fate == FTR_FATE_HOLD &&
			 ftr_went_by(header, destination->route))
			ftr_flow_returned(source, flow, header);
		return FTR_TAKEN;
	}
	if (header->flags & FTR_ARRIVED || !ftr_went_by(header, destination->route))
		return FTR_TAKEN;
	flow = flow ?: ftr_flow_start(source, peer);
	if (!flow)
		return FTR_NO_ROOM;
	if (flow->fate != FTR_FATE_NO_MEMORY)
		ftr_flow_returned(source, flow, header);
	return FTR_TAKEN;
}

enum ftr_receipt ftr_source_receive(struct ftr_source *source, const struct ftr_header *header,
				    unsigned int len, u64 now, u32 *peer)
{
	u32 nodes = source->table->params.nodes;

	source->now = now;
	*peer = ftr_peer_by_address6(source->directory, header->destination);
	if (*peer == FTR_NO_PEER || be32_to_cpu(header->near) >= nodes ||
	    be32_to_cpu(header->far) >= nodes || be32_to_cpu(header->link) >= FTR_MAX_LINKS)
		return FTR_SENSELESS;
	if (header->kind == FTR_REPORT)
		return take_report(source, header, len) ? FTR_TAKEN : FTR_SENSELESS;
	return take_return(source, *peer, header);
}

bool ftr_source_busy(const struct ftr_source *source)
{
	return source->flows || source->fault_count;
}

void ftr_source_tick(struct ftr_source *source, u64 now)
{
	struct ftr_budget budget = { .plans = FTR_PLANS_AT_ONCE, .rounds = ROUNDS_PER_TICK };
	struct ftr_flow *flow, *next;
	u32 left = source->flow_count;

	source->now = now;
	/* A flow may end or go to the back, so count them off. */
	for (flow = source->flows; flow && left--; flow = next) {
		next = flow->next;
		ftr_flow_tick(source, flow, &budget);
	}
	if (now >= source->next_sweep) {
		source->next_sweep = now + SWEEP_MS;
		ftr_faults_sweep(source, false);
	}
}
