/* SPDX-License-Identifier: GPL-2.0-only */
/* Resolves the names in a configuration to nodes, ports and interfaces. */
#ifndef CONFIG_RESOLVE_H
#define CONFIG_RESOLVE_H

#include "config/config.h"
#include "node/load.h"

/* Opens the NET file too. Call config_release() in any case. */
int config_resolve(const struct config *config, struct load *load);
void config_release(struct load *load);

#endif
