/* SPDX-License-Identifier: GPL-2.0-only */
/* What the labels of all schemes begin and end with. */
#ifndef LABELS_ENVELOPE_H
#define LABELS_ENVELOPE_H

#include "base/buffer.h"
#include "core/reader.h"

#define LABEL_MAGIC		"FTRL"
#define LABEL_VERSION		1
#define LABEL_CHECKSUM_BYTES	8

/* The numbers are part of the format. */
enum scheme {
	SCHEME_CYCLE,		/* section 3.1 */
	SCHEME_SKETCH,		/* section 3.2 */
	SCHEME_DISTANCE,	/* section 4 */
};

struct label {
	enum scheme scheme;
	bool of_link;
	u64 fingerprint;
	u32 component;
	struct ftr_bytes body;
};

/* Empties @out and writes all that comes before the body; envelope_seal() ends the label. */
void envelope_begin(struct buffer *out, const struct label *label);
void envelope_seal(struct buffer *out);

/* The body points into @bytes. */
int envelope_open(struct ftr_bytes bytes, struct label *label);

/* Puts the label's place in a question before the recorded message, and yields STATUS_INPUT. */
int blame_label(size_t index);

#endif
