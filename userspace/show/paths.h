/* SPDX-License-Identifier: GPL-2.0-only */
/* The output of --all-paths: the different paths that many flows take, and the share of each. */
#ifndef SHOW_PATHS_H
#define SHOW_PATHS_H

#include <jansson.h>

#include "core/env.h"

/* All zeroes is an empty list. */
struct path_list {
	json_t *entries;	/* by the text of their path */
	u32 flows;
	u32 undelivered;
};

/* Takes over @path, a list of names. It is NULL if the flow's packet was not delivered. */
void path_list_add(struct path_list *list, u32 flow, json_t *path);

/* Prints the busiest path first. Returns STATUS_NO if some flow was not delivered. */
int path_list_print(const struct path_list *list, bool as_json);
void path_list_free(struct path_list *list);

#endif
