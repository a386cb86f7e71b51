/* SPDX-License-Identifier: GPL-2.0-only */
/* The totals of a run, for each stream and each event. */
#ifndef LAB_RESULTS_REPORT_H
#define LAB_RESULTS_REPORT_H

#include "lab/scenario/play.h"

/* What `lab run --json` prints. */
json_t *run_report_json(const struct run *run);

/* Prints the same for people. */
void run_report_print(json_t *report);

#endif
