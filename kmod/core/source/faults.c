// SPDX-License-Identifier: GPL-2.0-only
#include "core/hash.h"
#include "core/source/faults.h"

/* Longer than the pause between rounds of probes, so that they need not ask again. */
#define FAULT_LINGER_MS 3000

/* Each fault that is forgotten is an event, so one call forgets only so many. */
#define EXPIRED_AT_ONCE 128

void *ftr_learned_alloc(struct ftr_source *source, size_t size)
{
	void *memory;

	if (size > FTR_MAX_LEARNED_BYTES - source->learned_bytes)
		return NULL;
	memory = source->ops->alloc(source->context, size);
	if (!memory)
		return NULL;
	source->learned_bytes += size;
	return memset(memory, 0, size);
}

void ftr_learned_free(struct ftr_source *source, void *memory, size_t size)
{
	if (!memory)
		return;
	source->learned_bytes -= size;
	source->ops->free(source->context, memory);
}

static struct ftr_fault *first_of_link(struct ftr_fault *fault, u32 link)
{
	while (fault && fault->info.link != link)
		fault = fault->next;
	return fault;
}

/* A cause may concern one end alone, so the ends are taken from the same packet. */
static void change_cause(struct ftr_source *source, struct ftr_fault *first,
			 const struct ftr_header *header, u8 cause)
{
	struct ftr_fault *fault;

	for (fault = first; fault; fault = first_of_link(fault->next, first->info.link)) {
		fault->info.cause = cause;
		fault->info.near = ftr_fault_near(header);
		fault->info.far = be32_to_cpu(header->far);
	}
	source->ops->fault(source->context, &first->info, true);
}

struct ftr_fault *ftr_fault_meet(struct ftr_source *source, const struct ftr_header *header)
{
	u32 link = ftr_fault_link(header);
	u32 tree = header->siblings ? be32_to_cpu(header->tree) : FTR_NO_TREE;
	struct ftr_fault **bucket = &source->faults[ftr_mix(link) % FTR_FAULT_BUCKETS];
	struct ftr_fault *same_link = first_of_link(*bucket, link), *fault = same_link;
	u8 cause = header->cause < FTR_CAUSES ? header->cause : FTR_CAUSE_DEAD;

	if (same_link && same_link->info.cause != cause)
		change_cause(source, same_link, header, cause);
	while (fault && fault->tree != tree)
		fault = first_of_link(fault->next, link);
	if (!fault) {
		if (source->fault_count < FTR_MAX_LEARNED)
			fault = ftr_learned_alloc(source, sizeof(*fault));
		if (!fault)
			return NULL;
		fault->tree = tree;
		fault->info = same_link ? same_link->info : (struct ftr_fault_info){
			.link = link,
			.near = ftr_fault_near(header),
			.cause = cause,
			.far = be32_to_cpu(header->far),
			.since = source->now,
		};
		fault->next = *bucket;
		*bucket = fault;
		source->fault_count++;
		if (!same_link)
			source->ops->fault(source->context, &fault->info, true);
	}
	fault->seen = source->now;
	return fault;
}

static u32 grains(u32 len)
{
	return DIV_ROUND_UP(len, FTR_REPORT_GRAIN);
}

static size_t label_memory(u32 len)
{
	return len + DIV_ROUND_UP(grains(len), 8);
}

static bool start_label(struct ftr_source *source, struct ftr_fault *fault, u32 len)
{
	fault->label = ftr_learned_alloc(source, label_memory(len));
	if (!fault->label)
		return false;
	fault->len = len;
	fault->missing = grains(len);
	return true;
}

void ftr_fault_set_crossing(struct ftr_source *source, struct ftr_fault *fault,
			    struct ftr_bytes crossing)
{
	if (fault->label || !start_label(source, fault, 1 + crossing.len))
		return;
	fault->label[0] = FTR_FORM_CROSSING;
	memcpy(fault->label + 1, crossing.data, crossing.len);
	fault->missing = 0;
}

bool ftr_fault_add_piece(struct ftr_source *source, struct ftr_fault *fault,
			 const struct ftr_report *report, unsigned int len)
{
	u32 total = be32_to_cpu(report->total), offset = be32_to_cpu(report->offset), grain;
	u32 piece = len - sizeof(*report);
	u8 *arrived;

	if (total > source->table->params.cut_bytes || offset >= total || piece > total - offset ||
	    offset % FTR_REPORT_GRAIN || (piece % FTR_REPORT_GRAIN && offset + piece != total) ||
	    (fault->label && fault->len != total))
		return false;
	if (!fault->label && !start_label(source, fault, total))
		return true;
	memcpy(fault->label + offset, report->piece, piece);
	arrived = fault->label + total;
	for (grain = grains(offset); grain < grains(offset + piece); grain++) {
		fault->missing -= !(arrived[grain / 8] >> grain % 8 & 1);
		arrived[grain / 8] |= 1 << grain % 8;
	}
	return true;
}

bool ftr_faults_expire(struct ftr_source *source, bool all)
{
	unsigned int bucket, expired = 0;

	for (bucket = 0; bucket < FTR_FAULT_BUCKETS && source->fault_count; bucket++) {
		struct ftr_fault **link = &source->faults[bucket], *fault;

		while ((fault = *link)) {
			if (!all && (fault->users || source->now < fault->seen + FAULT_LINGER_MS)) {
				link = &fault->next;
				continue;
			}
			if (!all && expired++ == EXPIRED_AT_ONCE)
				return false;
			*link = fault->next;
			source->fault_count--;
			if (!all && !first_of_link(source->faults[bucket], fault->info.link))
				source->ops->fault(source->context, &fault->info, false);
			ftr_learned_free(source, fault->label, label_memory(fault->len));
			ftr_learned_free(source, fault, sizeof(*fault));
		}
	}
	return true;
}

unsigned int ftr_faults_list(const struct ftr_source *source, struct ftr_fault_info *faults,
			     unsigned int count, unsigned int room)
{
	const struct ftr_fault *fault;
	unsigned int bucket;

	for (bucket = 0; bucket < FTR_FAULT_BUCKETS; bucket++) {
		for (fault = source->faults[bucket]; fault; fault = fault->next) {
			if (first_of_link(fault->next, fault->info.link))
				continue;
			if (count < room)
				faults[count] = fault->info;
			count++;
		}
	}
	return count;
}
