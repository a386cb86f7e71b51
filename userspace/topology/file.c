// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/error.h"
#include "topology/bounds.h"
#include "topology/file.h"

#define CHUNK_BYTES (64U << 10)
#define GZIP_MAGIC "\x1f\x8b"
#define GZIP_WINDOW (MAX_WBITS + 16)	/* how zlib is told to expect a gzip header */

static const struct {
	const char *magic;
	const char *complaint;
} foreign[] = {
	{ "FTRNET", "this is a compiled network; give the topology that it was compiled from" },
	{ "PK\3\4", "this is a zip archive or a workbook; unpack it, or save the sheet as CSV" },
	{ "\xd0\xcf\x11\xe0", "this is an Excel workbook; save the sheet as CSV" },
	{ "BZh91AY", "this is packed with bzip2; pipe it in with bzcat, and give - as the file" },
	{ "\3757zXZ", "this is packed with xz; pipe it in with xzcat, and give - as the file" },
	{ "\x28\xb5\x2f\xfd",
	  "this is packed with zstd; pipe it in with zstdcat, and give - as the file" },
};

const char *file_title(const char *path)
{
	return strcmp(path, "-") ? path : "standard input";
}

bool file_is_folder(const char *path)
{
	struct stat about;

	return strcmp(path, "-") && !stat(path, &about) && S_ISDIR(about.st_mode);
}

static int too_large(void)
{
	return fail(STATUS_INPUT, "the file holds more than the limit of %u MiB",
		    READ_MAX_BYTES >> 20);
}

static int load(int fd, struct buffer *bytes)
{
	struct stat about;

	if (!fstat(fd, &about) && about.st_size > READ_MAX_BYTES)
		return too_large();
	while (bytes->len <= READ_MAX_BYTES) {
		ssize_t got = read(fd, buffer_reserve(bytes, CHUNK_BYTES), CHUNK_BYTES);

		if (!got)
			return 0;
		if (got > 0)
			bytes->len += got;
		else if (errno != EINTR)
			return fail(status_of_errno(errno), "%s", strerror(errno));
	}
	return too_large();
}

int file_load(const char *path, struct buffer *bytes)
{
	int fd, status;

	if (!strcmp(path, "-"))
		return load(STDIN_FILENO, bytes);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0) {
		status = status_of_errno(errno);
		return fail(status, "%s", strerror(errno));
	}
	status = load(fd, bytes);
	close(fd);
	return status;
}

static bool begins(const struct buffer *bytes, const char *magic)
{
	return bytes->len >= strlen(magic) && !memcmp(bytes->data, magic, strlen(magic));
}

static int inflate_all(z_stream *stream, struct buffer *content)
{
	while (content->len <= READ_MAX_BYTES) {
		int result;

		stream->next_out = buffer_reserve(content, CHUNK_BYTES);
		stream->avail_out = CHUNK_BYTES;
		result = inflate(stream, Z_NO_FLUSH);
		content->len += CHUNK_BYTES - stream->avail_out;
		if (result == Z_STREAM_END && !stream->avail_in)
			return content->len <= READ_MAX_BYTES ? 0 : too_large();
		if (result == Z_STREAM_END)	/* another member follows */
			result = inflateReset(stream);
		if (result == Z_BUF_ERROR)
			return fail(STATUS_INPUT, "the gzip stream is cut short");
		if (result != Z_OK)
			return fail(STATUS_INPUT, "the gzip stream is damaged: %s",
				    stream->msg ?: zError(result));
	}
	return too_large();
}

static int gunzip(struct buffer *bytes)
{
	z_stream stream = { .next_in = bytes->data, .avail_in = bytes->len };
	struct buffer content = {};
	int status;

	if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
		return fail(STATUS_SYSTEM, "out of memory");
	status = inflate_all(&stream, &content);
	inflateEnd(&stream);
	buffer_free(bytes);
	*bytes = content;
	return status;
}

int file_unpack(struct buffer *bytes)
{
	int status = bytes->len > READ_MAX_BYTES ? too_large() : 0;

	if (!status && begins(bytes, GZIP_MAGIC))
		status = gunzip(bytes);
	for (size_t i = 0; !status && i < ARRAY_SIZE(foreign); i++)
		if (begins(bytes, foreign[i].magic))
			status = fail(STATUS_INPUT, "%s", foreign[i].complaint);
	return status;
}
