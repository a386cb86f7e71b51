/* SPDX-License-Identifier: GPL-2.0-only */
#include "lab/layout/plan.h"
