/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A cursor over untrusted bytes. A read past the end or out of range gives zero
 * and marks the reader bad for good, so a parser checks once, when it is done.
 */
#ifndef FTR_CORE_READER_H
#define FTR_CORE_READER_H

#include "core/env.h"

struct ftr_bytes {
	const u8 *data;
	size_t len;
};

struct ftr_reader {
	const u8 *at;
	size_t left;
	bool bad;
};

static inline struct ftr_reader ftr_reader(struct ftr_bytes bytes)
{
	return (struct ftr_reader){ .at = bytes.data, .left = bytes.len };
}

static inline void ftr_read_fail(struct ftr_reader *reader)
{
	reader->bad = true;
	reader->left = 0;
}

/* Whether every byte has been read, with no error. */
static inline bool ftr_read_done(const struct ftr_reader *reader)
{
	return !reader->bad && !reader->left;
}

static inline struct ftr_bytes ftr_read_bytes(struct ftr_reader *reader, size_t len)
{
	struct ftr_bytes bytes = { .data = reader->at };

	if (len > reader->left) {
		ftr_read_fail(reader);
	} else if (len) {
		bytes.len = len;
		reader->at += len;
		reader->left -= len;
	}
	return bytes;
}

static inline void ftr_read_copy(struct ftr_reader *reader, void *to, size_t len)
{
	struct ftr_bytes bytes = ftr_read_bytes(reader, len);

	if (bytes.len)
		memcpy(to, bytes.data, len);
	else
		memset(to, 0, len);
}

/* Eight bytes, least first. */
static inline u64 ftr_read_u64(struct ftr_reader *reader)
{
	__le64 value;

	ftr_read_copy(reader, &value, sizeof(value));
	return __le64_to_cpu(value);
}

/* A number no greater than @most: seven bits a byte, least first. */
static inline u64 ftr_read_varint(struct ftr_reader *reader, u64 most)
{
	unsigned int shift;
	u64 value = 0;

	for (shift = 0; reader->left && shift < 63; shift += 7) {
		u8 byte = *reader->at++;

		reader->left--;
		value |= (u64)(byte & 0x7f) << shift;
		if (byte & 0x80)
			continue;
		if (value <= most)
			return value;
		break;
	}
	ftr_read_fail(reader);
	return 0;
}

/* A varint length no greater than @most, then the bytes. */
static inline struct ftr_bytes ftr_read_blob(struct ftr_reader *reader, size_t most)
{
	return ftr_read_bytes(reader, ftr_read_varint(reader, most));
}

/*
 * Reads the extensions that end a record of version 2: a count, then a type and a blob for
 * each. None is defined yet. Returns false if one has an odd type, which may not be skipped.
 */
static inline bool ftr_skip_extensions(struct ftr_reader *reader)
{
	u64 count = ftr_read_varint(reader, reader->left);
	bool critical = false;

	while (count-- && !reader->bad) {
		critical |= ftr_read_varint(reader, U16_MAX) & 1;
		ftr_read_blob(reader, reader->left);
	}
	return !critical;
}

#define FTR_MAGIC_BYTES 4

/* Returns the format version that follows @magic, or 0 if that is not there. */
static inline unsigned int ftr_read_magic(struct ftr_reader *reader, const char *magic)
{
	char found[FTR_MAGIC_BYTES];

	ftr_read_copy(reader, found, sizeof(found));
	return memcmp(found, magic, sizeof(found)) ? 0 : ftr_read_varint(reader, U16_MAX);
}

#endif
