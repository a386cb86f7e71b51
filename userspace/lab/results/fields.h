/* SPDX-License-Identifier: GPL-2.0-only */
/* A lab command builds its answer as JSON, and prints its text form from that. */
#ifndef LAB_RESULTS_FIELDS_H
#define LAB_RESULTS_FIELDS_H

#include "base/json.h"

static inline const char *json_text(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key)) ?: "";
}

/* 0 if the key is missing. */
static inline json_int_t json_count(const json_t *object, const char *key)
{
	return json_integer_value(json_object_get(object, key));
}

#endif
