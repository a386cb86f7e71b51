/* SPDX-License-Identifier: GPL-2.0-only */
/* The envelope is the header and the checksum that the labels of all schemes have. */
#ifndef LABELS_ENVELOPE_H
#define LABELS_ENVELOPE_H

#include "base/buffer.h"
#include "core/reader.h"

#define LABEL_MAGIC		"FTRL"
#define LABEL_VERSION		1
#define LABEL_CHECKSUM_BYTES	8

/* These values are part of the label format and must not change. */
enum scheme {
	SCHEME_CYCLE,		/* See section 3.1 of the paper. */
	SCHEME_SKETCH,		/* See section 3.2. */
	SCHEME_DISTANCE,	/* See section 4. */
};

struct label {
	enum scheme scheme;
	bool of_link;
	u64 fingerprint;
	u32 component;
	struct ftr_bytes body;
};

/*
 * envelope_begin() empties @out and writes the header. The caller appends the body, and
 * envelope_seal() appends the checksum.
 */
void envelope_begin(struct buffer *out, const struct label *label);
void envelope_seal(struct buffer *out);

/* Checks the header and the checksum, and fills @label. Its body points into @bytes. */
int envelope_open(struct ftr_bytes bytes, struct label *label);

/*
 * Prefixes the recorded error message with the position of label @index in the question. Returns
 * STATUS_INPUT.
 */
int fail_at_label(size_t index);

#endif
