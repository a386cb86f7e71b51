/* SPDX-License-Identifier: GPL-2.0-only */
/* What nodes write into a trace. Each function leaves other kinds of packet alone. */
#ifndef FTR_CORE_TRACE_H
#define FTR_CORE_TRACE_H

#include "core/repair.h"

/* Adds this node to the list, unless it is the last there already, and sets @mark on it. */
void ftr_trace_visit(const struct ftr_step *step, u32 mark);

/* Whether the node that has just been added is to send the trace back. */
bool ftr_trace_at_limit(const struct ftr_header *header);

/* Writes the destination's answer, if there is room. */
void ftr_trace_answer(const struct ftr_step *step);

/* Returns where the answer lies in a trace of @len bytes, or NULL if it has no room for one. */
struct ftr_trace_answer *ftr_trace_answer_in(const struct ftr_trace *trace, unsigned int len);

#endif
