// SPDX-License-Identifier: GPL-2.0-only
#include "core/trace.h"

static unsigned int payload_len(const struct ftr_step *step)
{
	return step->len - ftr_header_len(step->header);
}

void ftr_trace_visit(const struct ftr_step *step, u32 mark)
{
	const struct ftr_header *header = step->header;
	struct ftr_trace *trace = ftr_payload(header);
	u32 node = step->node->table->node;
	unsigned int room, count;

	if (header->kind != FTR_TRACE || ftr_accepted(header))
		return;
	room = (payload_len(step) - sizeof(*trace)) / sizeof(trace->hops[0]);
	count = be16_to_cpu(trace->count);
	if (count && count <= room &&
	    (be32_to_cpu(trace->hops[count - 1]) & FTR_TRACE_NODE) == node) {
		trace->hops[count - 1] |= cpu_to_be32(mark);
	} else if (count < room) {
		trace->hops[count] = cpu_to_be32(node | mark);
		trace->count = cpu_to_be16(count + 1);
	} else {
		trace->overflowed = 1;
	}
}

bool ftr_trace_at_limit(const struct ftr_header *header)
{
	const struct ftr_trace *trace = ftr_payload(header);

	return header->kind == FTR_TRACE && !(header->flags & FTR_BACK) && trace->limit &&
	       be16_to_cpu(trace->count) == trace->limit + 1;
}

struct ftr_trace_answer *ftr_trace_answer_in(const struct ftr_trace *trace, unsigned int len)
{
	unsigned int offset = sizeof(*trace) + be16_to_cpu(trace->count) * sizeof(trace->hops[0]);

	return offset + sizeof(struct ftr_trace_answer) <= len ? (void *)trace + offset : NULL;
}

void ftr_trace_answer(const struct ftr_step *step)
{
	const struct ftr_node *node = step->node;
	struct ftr_trace_answer *answer;

	if (step->header->kind != FTR_TRACE || !node->ops->other_generation)
		return;
	answer = ftr_trace_answer_in(ftr_payload(step->header), payload_len(step));
	if (answer)
		*answer = (struct ftr_trace_answer){
			.generation = node->table->generation,
			.other = node->ops->other_generation(node),
		};
}
