/* SPDX-License-Identifier: GPL-2.0-only */
/* The findings of a census in words. */
#ifndef SHOW_FINDINGS_H
#define SHOW_FINDINGS_H

#include "node/census.h"

const char *finding_name(enum finding finding);

/* A sentence that starts with the node's name; free() it. */
char *finding_text(const struct census *census, const struct missed_node *node);

/* Warns of the first few nodes that were missed, each after @prefix. */
void warn_of_findings(const struct census *census, const char *prefix);

/* Warns if --peers has left nodes out of the census. */
void warn_of_unasked(const struct census *census);

#endif
