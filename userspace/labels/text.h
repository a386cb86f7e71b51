/* SPDX-License-Identifier: GPL-2.0-only */
/* These functions convert labels and results to and from JSON. */
#ifndef LABELS_TEXT_H
#define LABELS_TEXT_H

#include <jansson.h>

#include "labels/labels.h"

/* Returns the label as a JSON string in base64. */
json_t *label_to_json(const struct buffer *label);

/* Returns an object with the key "connected", and with "distance" if there is one. */
json_t *result_to_json(const struct label_result *result);

/* This json_batch() callback answers one line of `decode --batch`. */
int decode_json(void *unused, json_t *question, json_t **reply);

#endif
