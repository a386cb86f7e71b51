// SPDX-License-Identifier: GPL-2.0-only
/* The source's entry points. state.h says how its parts fit together. */
#include "core/report.h"
#include "core/source/avoid.h"
#include "core/source/detour.h"
#include "core/source/owners.h"
#include "core/source/probe.h"
#include "core/source/source.h"

#define EXPIRY_MS		250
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
	       ftr_owners_size(directory) + work_size(&table->params);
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
	source->detours_end = &source->detours;
	source->destinations = (struct ftr_destination *)(source + 1);
	source->avoided = (struct ftr_avoided *)(source->destinations + directory->count);
	source->cuts = (struct ftr_cut *)(source->avoided + FTR_MAX_AVOIDED);
	ftr_owners_init(source, source->cuts + MAX_CUTS);
	source->work = (u8 *)(source->cuts + MAX_CUTS) + ftr_owners_size(directory);
	source->work_size = work_size(&table->params);
	return source;
}

void ftr_source_destroy(struct ftr_source *source)
{
	u32 peer;

	while (source->detours)
		ftr_detour_free(source, source->detours);
	for (peer = 0; peer < source->directory->count; peer++)
		ftr_route_free(source, source->destinations[peer].route);
	ftr_faults_expire(source, true);
}

/* Most destinations need no detour, and only their route is kept. */
static enum ftr_route_status first_route(struct ftr_source *source, u32 peer)
{
	struct ftr_climb climb = {};
	struct ftr_route *route;
	enum ftr_route_status status = ftr_climb_plan(source, peer, &climb, &route);

	if (status == FTR_ROUTE_FOUND)
		ftr_set_route(source, peer, route);
	else if (status != FTR_ROUTE_NO_MEMORY && source->avoided_count)
		ftr_detour_start(source, peer);	/* caches the refusal, to save decoding again */
	return status;
}

enum ftr_route_status ftr_source_route(struct ftr_source *source, u32 peer, u64 now,
				       struct ftr_route **route)
{
	struct ftr_destination *destination = &source->destinations[peer];
	enum ftr_route_status status = FTR_ROUTE_FOUND;

	source->now = now;
	if (destination->detour)
		status = destination->detour->status;
	else if (!destination->route)
		status = first_route(source, peer);
	if (status == FTR_ROUTE_FOUND) {
		*route = destination->route;
		ftr_route_touch(*route);
	}
	return status;
}

static bool must_yield(const struct ftr_source *source)
{
	return source->ops->must_yield && source->ops->must_yield(source->context);
}

static bool take_report(struct ftr_source *source, const struct ftr_header *header,
			unsigned int len)
{
	unsigned int plans = FTR_PLANS_AT_ONCE;
	struct ftr_detour *detour;
	struct ftr_fault *fault;

	if (source->table->params.version > 1 &&
	    header->checksum != ftr_report_checksum(header, len))
		return false;
	fault = ftr_fault_meet(source, header);
	if (!fault || ftr_fault_ready(fault))
		return true;
	if (!ftr_fault_add_piece(source, fault, ftr_payload(header), len - ftr_header_len(header)))
		return false;
	if (!ftr_fault_ready(fault))
		return true;
	for (detour = source->detours; detour && plans; detour = detour->next) {
		if (!ftr_detour_label_came(source, detour, fault))
			continue;
		plans = must_yield(source) ? 0 : plans - 1;
	}
	return true;
}

/* A packet that went by a route which has since been replaced is ignored. */
static enum ftr_receipt take_return(struct ftr_source *source, u32 peer,
				    const struct ftr_header *header)
{
	struct ftr_destination *destination = &source->destinations[peer];
	struct ftr_detour *detour = destination->detour;

	/* An inquiry about an owner goes by the data's route, and teaches what data would. */
	if (ftr_find_tag(header)) {
		ftr_owners_returned(source, peer, header);
	} else if (header->kind == FTR_PROBE) {
		if (detour && ftr_went_by(header, ftr_round_route(detour))) {
			if (ftr_round_returned(source, detour, header))
				ftr_detour_end(source, detour);
		} else if (detour && detour->status == FTR_ROUTE_PENDING &&
			   ftr_went_by(header, destination->route)) {
			ftr_detour_returned(source, detour, header);
		}
		return FTR_TAKEN;
	}
	if (header->flags & FTR_ARRIVED || !ftr_went_by(header, destination->route))
		return FTR_TAKEN;
	detour = detour ?: ftr_detour_start(source, peer);
	if (!detour)
		return FTR_NO_ROOM;
	if (header->kind == FTR_NOTICE) {
		ftr_fault_meet(source, header);
		ftr_detour_noticed(source, detour, header);
	} else if (detour->status != FTR_ROUTE_NO_MEMORY) {
		ftr_detour_returned(source, detour, header);
	}
	return FTR_TAKEN;
}

enum ftr_receipt ftr_source_receive(struct ftr_source *source, const struct ftr_header *header,
				    unsigned int len, u64 now, u32 *peer)
{
	u32 nodes = source->table->params.nodes;

	source->now = now;
	*peer = ftr_peer_by_address6(source->directory, header->destination);
	if (*peer == FTR_NO_PEER || ftr_fault_near(header) >= nodes ||
	    be32_to_cpu(header->far) >= nodes)
		return FTR_INVALID;
	if (header->kind == FTR_REPORT)
		return take_report(source, header, len) ? FTR_TAKEN : FTR_INVALID;
	return take_return(source, *peer, header);
}

bool ftr_source_busy(const struct ftr_source *source)
{
	return source->detours || source->fault_count || source->watched;
}

void ftr_source_tick(struct ftr_source *source, u64 now)
{
	struct ftr_budget budget = { .plans = FTR_PLANS_AT_ONCE, .rounds = ROUNDS_PER_TICK };
	struct ftr_detour *detour, *next;
	u32 left = source->detour_count;

	source->now = now;
	/* A detour may end or move to the back of the list, so the loop is bounded by a count. */
	for (detour = source->detours; detour && left--; detour = next) {
		next = detour->next;
		ftr_detour_tick(source, detour, &budget);
		if (next && must_yield(source)) {
			ftr_detours_rotate(source, next);
			break;
		}
	}
	ftr_owners_tick(source, ftr_source_route);
	if (now >= source->next_expiry && ftr_faults_expire(source, false))
		source->next_expiry = now + EXPIRY_MS;
}

void ftr_source_forget(struct ftr_source *source, u32 peer)
{
	struct ftr_destination *destination = &source->destinations[peer];

	if (destination->detour)
		ftr_detour_end(source, destination->detour);
	else if (destination->route)
		ftr_set_route(source, peer, NULL);
}

bool ftr_source_avoid(struct ftr_source *source, struct ftr_bytes label, u64 now)
{
	u32 peer;

	if (!ftr_avoided_add(source, label, now))
		return false;
	for (peer = 0; peer < source->directory->count; peer++)
		ftr_source_forget(source, peer);
	return true;
}

unsigned int ftr_source_faults(const struct ftr_source *source, struct ftr_fault_info *faults,
			       unsigned int room)
{
	unsigned int count;

	for (count = 0; count < source->avoided_count; count++)
		if (count < room)
			faults[count] = source->avoided[count].info;
	return ftr_faults_list(source, faults, count, room);
}
