// SPDX-License-Identifier: GPL-2.0-only
/* Opens a NET file, and hands out its records once their blocks have been checked. */
#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/error.h"
#include "base/memory.h"
#include "core/header.h"
#include "netfile/format.h"

struct net {
	char *name;
	struct ftr_bytes bytes;
	bool mapped;
	u64 covered;
	bool *checked;		/* by block; atomic */
	struct net_trailer trailer;
	struct net_summary summary;
};

int net_damaged(const struct net *net, const char *what)
{
	return fail(STATUS_INPUT, "%s is damaged: %s; compile it again", net->name, what);
}

static u64 load_u64(const u8 *at)
{
	struct ftr_reader reader = { .at = at, .left = sizeof(u64) };

	return ftr_read_u64(&reader);
}

static bool checksum_right(const u8 *data, size_t len, const u8 *stored)
{
	return XXH3_64bits(data, len) == load_u64(stored);
}

static int check_range(struct net *net, u64 start, u64 end)
{
	if (start > end || end > net->covered)
		return net_damaged(net, "an offset is out of range");
	for (u64 block = start / NET_BLOCK; block * NET_BLOCK < end; block++) {
		u64 at = block * NET_BLOCK;

		if (READ_ONCE(net->checked[block]))
			continue;
		if (!checksum_right(net->bytes.data + at, min_t(u64, NET_BLOCK, net->covered - at),
				    net->bytes.data + net->covered + block * sizeof(u64)))
			return net_damaged(net, "a block's checksum is wrong");
		WRITE_ONCE(net->checked[block], true);
	}
	return 0;
}

int net_record(struct net *net, enum net_list list, u32 index, struct ftr_bytes *record)
{
	u64 entry = __le64_to_cpu(net->trailer.lists[list].index) + index * sizeof(u64), start, end;
	int status;

	if (index >= __le64_to_cpu(net->trailer.lists[list].count))
		return net_damaged(net, "a number is out of range");
	status = check_range(net, entry, entry + 2 * sizeof(u64));
	if (status)
		return status;
	start = load_u64(net->bytes.data + entry);
	end = load_u64(net->bytes.data + entry + sizeof(u64));
	status = check_range(net, start, end);
	if (!status)
		*record = (struct ftr_bytes){ net->bytes.data + start, end - start };
	return status;
}

int net_read(struct net *net, enum net_list list, u32 index, struct ftr_reader *reader)
{
	struct ftr_bytes record = {};
	int status = net_record(net, list, index, &record);

	*reader = ftr_reader(record);
	return status;
}

static int check_head(const struct net *net)
{
	struct net_head head = {};

	if (net->bytes.len >= sizeof(head))
		memcpy(&head, net->bytes.data, sizeof(head));
	if (memcmp(head.magic, NET_MAGIC, sizeof(head.magic)) != 0)
		return fail(STATUS_INPUT,
			    "%s is not a NET file; 'ftroute compile TOPOLOGY -o NET' makes one",
			    net->name);
	if (!ftr_version_known(__le16_to_cpu(head.version)))
		return fail(STATUS_INPUT,
			    "%s has format version %u, and this ftroute reads up to version %u; upgrade it",
			    net->name, __le16_to_cpu(head.version), FTR_VERSION);
	return 0;
}

static int check_trailer(struct net *net)
{
	size_t len = net->bytes.len, blocks;

	if (len < sizeof(struct net_head) + sizeof(net->trailer))
		return net_damaged(net, "it is cut short");
	memcpy(&net->trailer, net->bytes.data + len - sizeof(net->trailer), sizeof(net->trailer));
	net->covered = __le64_to_cpu(net->trailer.covered);
	blocks = DIV_ROUND_UP(net->covered, NET_BLOCK);
	if (net->covered > len || net->covered + blocks * sizeof(u64) + sizeof(net->trailer) != len)
		return net_damaged(net, "it is cut short, or has bytes after its end");
	if (!checksum_right(net->bytes.data + net->covered, len - net->covered - sizeof(u64),
			    net->bytes.data + len - sizeof(u64)))
		return net_damaged(net, "its last checksum is wrong");
	net->checked = xcalloc(blocks, sizeof(bool));
	return 0;
}

static int load_summary(struct net *net)
{
	struct ftr_reader reader;
	int status = net_read(net, NET_SUMMARY, 0, &reader);

	if (status)
		return status;
	read_summary(&reader, &net->summary);
	if (net->summary.params.version > 1 && !ftr_skip_extensions(&reader))
		return fail(STATUS_INPUT, "%s needs a feature that this ftroute lacks; upgrade it",
			    net->name);
	if (reader.bad || !net->summary.k || !net->summary.lightest)
		return net_damaged(net, "its summary is out of range");
	for (int list = 0; list < NET_SUMMARY; list++) {
		u64 count = __le64_to_cpu(net->trailer.lists[list].count);

		if (count != (list == NET_LINKS ? net->summary.links : net->summary.params.nodes) ||
		    count > net->covered / sizeof(u64))
			return net_damaged(net, "its lists disagree with its summary");
	}
	return 0;
}

int net_open_bytes(const char *name, struct ftr_bytes bytes, struct net **result)
{
	struct net *net = xcalloc(1, sizeof(*net));
	int status;

	net->name = xstrdup(name);
	net->bytes = bytes;
	status = check_head(net) ?: check_trailer(net) ?: load_summary(net);
	if (status)
		net_close(net);
	*result = status ? NULL : net;
	return status;
}

/* O_NONBLOCK: opening a pipe must not wait for a writer. */
static int open_file(const char *path, struct stat *info)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

	if (fd >= 0 && fstat(fd, info)) {
		close(fd);
		return -1;
	}
	return fd;
}

int net_open(const char *path, struct net **net)
{
	struct ftr_bytes bytes = {};
	struct stat info;
	int fd = open_file(path, &info), status = 0;

	*net = NULL;
	if (fd < 0)
		return fail(status_of_errno(errno), "cannot read %s: %s", path, strerror(errno));
	if (!S_ISREG(info.st_mode)) {
		status = fail(STATUS_INPUT, "%s is not a regular file, as a NET must be", path);
	} else if (info.st_size) {
		bytes.len = info.st_size;
		bytes.data = mmap(NULL, bytes.len, PROT_READ, MAP_PRIVATE, fd, 0);
		if (bytes.data == MAP_FAILED)
			status = fail(STATUS_SYSTEM, "cannot map %s: %s", path, strerror(errno));
	}
	close(fd);
	if (status)
		return status;
	status = net_open_bytes(path, bytes, net);
	if (!status)
		(*net)->mapped = true;
	else if (bytes.len)
		munmap((void *)bytes.data, bytes.len);
	return status;
}

void net_close(struct net *net)
{
	if (!net)
		return;
	if (net->mapped)
		munmap((void *)net->bytes.data, net->bytes.len);
	free(net->checked);
	free(net->name);
	free(net);
}

bool net_recognise(const char *path)
{
	char magic[sizeof(NET_MAGIC)] = "";
	struct stat info;
	bool found;
	int fd;

	/* Opening a pipe only to close it would disturb its writer. */
	if (stat(path, &info) || !S_ISREG(info.st_mode))
		return false;
	fd = open_file(path, &info);
	if (fd < 0)
		return false;
	found = read(fd, magic, sizeof(magic) - 1) > 0 && !strcmp(magic, NET_MAGIC);
	close(fd);
	return found;
}

const struct net_summary *net_summary(const struct net *net)
{
	return &net->summary;
}

struct ftr_bytes net_bytes(const struct net *net)
{
	return net->bytes;
}
