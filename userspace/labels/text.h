/* SPDX-License-Identifier: GPL-2.0-only */
/* Labels and findings in JSON. */
#ifndef LABELS_TEXT_H
#define LABELS_TEXT_H

#include <jansson.h>

#include "labels/labels.h"

/* A string in base64. */
json_t *label_to_json(const struct buffer *label);

/* "connected", and "distance" where there is one. */
json_t *finding_to_json(const struct finding *finding);

/* Answers a line of `decode --batch`; for json_batch(). */
int decode_json(void *unused, json_t *question, json_t **reply);

#endif
