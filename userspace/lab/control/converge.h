/* SPDX-License-Identifier: GPL-2.0-only */
/* Taking a lab from one layout to another while it forwards. */
#ifndef LAB_CONTROL_CONVERGE_H
#define LAB_CONTROL_CONVERGE_H

#include "lab/layout/layout.h"

/* The lab may be anywhere between the two. On success @target alone runs, and forwards. */
int converge(const struct layout *target, const struct layout *other);

#endif
