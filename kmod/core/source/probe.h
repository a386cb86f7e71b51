/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A round of probes makes the whole climb afresh, beside the data, and then
 * tries each spare tree. Probes measure their way, and the shortest route that
 * arrived replaces the data's. So healed links come back into use.
 */
#ifndef FTR_CORE_SOURCE_PROBE_H
#define FTR_CORE_SOURCE_PROBE_H

#include "core/source/climb.h"

/*
 * Sends a probe by @route, to ask for a label if @climb wants one, and sets the
 * climb's deadline. Returns false, and sends nothing, once it has tried enough.
 */
bool ftr_probe_send(struct ftr_source *source, struct ftr_climb *climb,
		    const struct ftr_route *route);

void ftr_round_start(struct ftr_source *source, struct ftr_detour *detour);
void ftr_round_stop(struct ftr_source *source, struct ftr_detour *detour);
void ftr_round_advance(struct ftr_source *source, struct ftr_detour *detour);
void ftr_round_timeout(struct ftr_source *source, struct ftr_detour *detour);

/* The trial's probe is back. Returns true if it met no fault, so that the detour can end. */
bool ftr_round_returned(struct ftr_source *source, struct ftr_detour *detour,
			const struct ftr_header *header);

#endif
