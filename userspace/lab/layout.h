/* SPDX-License-Identifier: GPL-2.0-only */
#include "lab/layout/layout.h"
