/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Probes look for a better route while data uses the present one. A full round makes the whole
 * climb afresh and then tries each spare tree. Probes measure their way, and the shortest route
 * that arrived replaces the data's.
 *
 * Most later rounds only check that nothing has changed, with one probe for each dead link. A
 * probe that gets further than before starts a full round, which brings the link back into use.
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
void ftr_round_label_came(struct ftr_source *source, struct ftr_detour *detour);
void ftr_round_timeout(struct ftr_source *source, struct ftr_detour *detour);

/* Abandons the round, if one is running. The next round will be a full one. */
void ftr_round_stop(struct ftr_source *source, struct ftr_detour *detour);

/* The route of the probe that the round is waiting for, or NULL. */
static inline struct ftr_route *ftr_round_route(const struct ftr_detour *detour)
{
	return detour->phase == FTR_CHECKING ? detour->witnesses[detour->checking].route :
					       detour->trial;
}

/* That probe is back. Returns true if the way is free of faults, so that the detour can end. */
bool ftr_round_returned(struct ftr_source *source, struct ftr_detour *detour,
			const struct ftr_header *header);

#endif
