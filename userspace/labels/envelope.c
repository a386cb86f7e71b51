// SPDX-License-Identifier: GPL-2.0-only
#include "base/error.h"
#include "core/bounds.h"
#include "core/hash.h"
#include "labels/envelope.h"

void envelope_begin(struct buffer *out, const struct label *label)
{
	out->len = 0;
	put_bytes(out, LABEL_MAGIC, FTR_MAGIC_BYTES);
	put_varint(out, LABEL_VERSION);
	put_varint(out, label->scheme << 1 | label->of_link);
	put_u64(out, label->fingerprint);
	put_varint(out, label->component);
}

void envelope_seal(struct buffer *out)
{
	put_u64(out, ftr_hash_bytes(0, out->data, out->len));
}

int envelope_open(struct ftr_bytes bytes, struct label *label)
{
	struct ftr_reader reader = ftr_reader(bytes);
	unsigned int version = ftr_read_magic(&reader, LABEL_MAGIC), kind;

	if (!version)
		return fail(STATUS_INPUT, "this is not a label");
	if (version != LABEL_VERSION)
		return fail(STATUS_INPUT, "the label has format version %u; this ftroute reads %u",
			    version, LABEL_VERSION);
	kind = ftr_read_varint(&reader, SCHEME_DISTANCE << 1 | 1);
	label->scheme = kind >> 1;
	label->of_link = kind & 1;
	label->fingerprint = ftr_read_u64(&reader);
	label->component = ftr_read_varint(&reader, FTR_MAX_NODES - 1);
	if (reader.left < LABEL_CHECKSUM_BYTES)
		return fail(STATUS_INPUT, "the label is damaged or cut short");
	label->body = ftr_read_bytes(&reader, reader.left - LABEL_CHECKSUM_BYTES);
	if (ftr_read_u64(&reader) !=
	    ftr_hash_bytes(0, bytes.data, bytes.len - LABEL_CHECKSUM_BYTES))
		return fail(STATUS_INPUT, "the label is damaged: its checksum is wrong");
	return 0;
}

int fail_at_label(size_t index)
{
	if (index < 2)
		error_prefix("\"%s\"", index ? "to" : "from");
	else
		error_prefix("\"fail\", label %zu", index - 1);
	return STATUS_INPUT;
}
