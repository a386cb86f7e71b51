// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the module makes of requests that the tool never sends. Run it as root
 * in the guest, in a namespace that has node "a" of loaded.net; that file and
 * other.net are in the current directory. It leaves loaded.net as it found it.
 */
#include <errno.h>
#include <sched.h>

#include "base/memory.h"
#include "base/random.h"
#include "core/source/source.h"
#include "kselftest_harness.h"
#include "netfile/net.h"
#include "node/request.h"
#include "node/state.h"

#define NOBODY 65534

struct client {
	struct kernel kernel;
	struct net *net;	/* other.net, as are the blobs */
	struct buffer table;
	struct buffer directory;
	u64 fingerprint;
};

/* Each test has a process of its own. */
static struct client client;

FIXTURE(family) {};

FIXTURE_SETUP(family)
{
	u32 node;

	ASSERT_EQ(0, kernel_open(&client.kernel));
	ASSERT_EQ(0, net_open("other.net", &client.net));
	ASSERT_EQ(0, net_find_node(client.net, "a", &node));
	ASSERT_EQ(0, net_table_bytes(client.net, node, &client.table));
	ASSERT_EQ(0, net_directory_bytes(client.net, NULL, 0, &client.directory));
	client.fingerprint = net_summary(client.net)->params.fingerprint;
}

/* These return 0 or the kernel's errno, and leave its words in error_message(). */
static int submit(struct kernel *kernel, struct nl_msg *request)
{
	return request_send(kernel, request, NULL, NULL) ? errno : 0;
}

static int about(struct kernel *kernel, u8 command, u64 fingerprint)
{
	struct nl_msg *request = request_new(kernel, command, 0);

	nla_put_u64(request, FTROUTE_A_GENERATION_FINGERPRINT, fingerprint);
	return submit(kernel, request);
}

FIXTURE_TEARDOWN(family)
{
	about(&client.kernel, FTROUTE_CMD_UNLOAD, client.fingerprint);
	kernel_close(&client.kernel);
}

#define EXPECT_REFUSED(error, words, call) do {				\
	EXPECT_EQ(error, call);						\
	EXPECT_NE(NULL, strstr(error_message(), words))			\
		TH_LOG("the message is: %s", error_message());		\
} while (0)

static int chunk(struct kernel *kernel, u32 blob, u32 size, u32 offset, u32 len)
{
	static const u8 zeroes[FTROUTE_MAX_CHUNK + 1];
	struct nl_msg *request = request_new(kernel, FTROUTE_CMD_UPLOAD, len);

	nla_put_u32(request, FTROUTE_A_UPLOAD_BLOB, blob);
	nla_put_u32(request, FTROUTE_A_UPLOAD_SIZE, size);
	nla_put_u32(request, FTROUTE_A_UPLOAD_OFFSET, offset);
	nla_put(request, FTROUTE_A_UPLOAD_DATA, len, zeroes);
	return submit(kernel, request);
}

static struct nl_msg *stage_request(struct kernel *kernel)
{
	struct nl_msg *request = request_new(kernel, FTROUTE_CMD_LOAD, 1 << 17);

	nla_put_flag(request, FTROUTE_A_LOAD_STAGE);
	return request;
}

/* @pin is FTR_NO_PORT for none. */
static struct nl_msg *with_use(struct nl_msg *request, const char *name, u32 pin)
{
	struct nlattr *nest = nla_nest_start(request, FTROUTE_A_LOAD_USE | NLA_F_NESTED);

	nla_put_string(request, FTROUTE_A_USE_IFNAME, name);
	if (pin != FTR_NO_PORT)
		nla_put_u32(request, FTROUTE_A_USE_PORT, pin);
	nla_nest_end(request, nest);
	return request;
}

static struct nl_msg *with_u32(struct nl_msg *request, int type, u32 value)
{
	nla_put_u32(request, type, value);
	return request;
}

static int upload(void)
{
	return request_upload(&client.kernel, FTROUTE_BLOB_TABLE, &client.table) ?:
	       request_upload(&client.kernel, FTROUTE_BLOB_DIRECTORY, &client.directory);
}

static int load(struct nl_msg *request)
{
	return upload() ? -1 : submit(&client.kernel, request);
}

static int stage(void)
{
	return load(stage_request(&client.kernel));
}

static int stage_on(const char *name, u32 pin)
{
	return load(with_use(stage_request(&client.kernel), name, pin));
}

TEST_F(family, chunks_must_fit_and_follow)
{
	struct kernel *kernel = &client.kernel;

	EXPECT_REFUSED(EINVAL, "needs a blob",
		       submit(kernel, request_new(kernel, FTROUTE_CMD_UPLOAD, 0)));
	EXPECT_REFUSED(EINVAL, "does not follow", chunk(kernel, FTROUTE_BLOB_TABLE, 100, 10, 10));
	EXPECT_REFUSED(EINVAL, "past", chunk(kernel, FTROUTE_BLOB_TABLE, 100, 0, 101));
	EXPECT_EQ(0, chunk(kernel, FTROUTE_BLOB_TABLE, 100, 0, 10));
	EXPECT_REFUSED(EINVAL, "does not follow", chunk(kernel, FTROUTE_BLOB_TABLE, 100, 11, 10));
	EXPECT_REFUSED(EINVAL, "does not follow", chunk(kernel, FTROUTE_BLOB_TABLE, 200, 10, 150));
	EXPECT_REFUSED(EINVAL, "past", chunk(kernel, FTROUTE_BLOB_TABLE, 100, U32_MAX, 10));
	EXPECT_REFUSED(ENODATA, "not finished", submit(kernel, stage_request(kernel)));
	EXPECT_REFUSED(ENOENT, "no table", submit(kernel, stage_request(kernel)));
	EXPECT_REFUSED(ERANGE, "range", chunk(kernel, FTROUTE_BLOB_ROUTES + 1, 100, 0, 10));
	EXPECT_EQ(0, chunk(kernel, FTROUTE_BLOB_TABLE, 1 << 20, 0, FTROUTE_MAX_CHUNK));
	EXPECT_REFUSED(ERANGE, "policy",
		       chunk(kernel, FTROUTE_BLOB_TABLE, 1 << 20, 0, FTROUTE_MAX_CHUNK + 1));
}

TEST_F(family, uploads_are_bounded_and_go_with_their_socket)
{
	static const u32 limits[] = {
		[FTROUTE_BLOB_TABLE] = FTR_MAX_TABLE_BYTES,
		[FTROUTE_BLOB_DIRECTORY] = FTR_MAX_DIRECTORY_BYTES,
		[FTROUTE_BLOB_AVOID] = FTR_MAX_AVOID_BYTES,
		[FTROUTE_BLOB_NOTE] = FTROUTE_MAX_NOTE,
	};
	struct kernel hog;

	ASSERT_EQ(0, kernel_open(&hog));
	for (u32 blob = 0; blob < ARRAY_SIZE(limits); blob++) {
		EXPECT_NE(0, chunk(&hog, blob, limits[blob] + 1, 0, 1));
		EXPECT_EQ(0, chunk(&hog, blob, limits[blob], 0, 1));
	}
	EXPECT_REFUSED(ENOBUFS, "unfinished", chunk(&client.kernel, FTROUTE_BLOB_TABLE, 1, 0, 1));
	kernel_close(&hog);
	EXPECT_NE(0, chunk(&client.kernel, FTROUTE_BLOB_ROUTES, (64 << 20) + 1, 0, 1));
	EXPECT_EQ(0, chunk(&client.kernel, FTROUTE_BLOB_ROUTES, 64 << 20, 0, 1));
	EXPECT_EQ(0, stage());
}

TEST_F(family, another_socket_cannot_take_an_upload)
{
	struct kernel other;

	ASSERT_EQ(0, kernel_open(&other));
	ASSERT_EQ(0, upload());
	EXPECT_REFUSED(ENOENT, "no table", submit(&other, stage_request(&other)));
	EXPECT_EQ(0, submit(&client.kernel, stage_request(&client.kernel)));
	kernel_close(&other);
}

TEST_F(family, damaged_blobs_are_refused_in_words)
{
	struct buffer *blobs[] = { &client.table, &client.directory };
	struct random random = { 1 };
	unsigned int refused = 0;

	for (unsigned int i = 0; i < 200; i++) {
		struct buffer *blob = blobs[i % 2], whole = *blob;
		size_t at = 1 + random_below(&random, blob->len - 1);
		u8 flip = 1 << random_below(&random, 8);

		if (i % 4 < 2) {
			blob->len = at;
			EXPECT_REFUSED(EINVAL, i % 2 ? "directory" : "table", stage());
			*blob = whole;
			continue;
		}
		/* Past the fingerprint, so that one that is accepted can be unloaded. */
		at = max_t(size_t, at, 16);
		blob->data[at] ^= flip;
		refused += stage() == EINVAL;
		about(&client.kernel, FTROUTE_CMD_UNLOAD, client.fingerprint);
		blob->data[at] ^= flip;
	}
	EXPECT_GT(refused, 10);
}

TEST_F(family, blobs_must_belong_together_and_here)
{
	struct net *loaded;
	u32 node;

	ASSERT_EQ(0, stage());
	client.table.data[FTR_MAGIC_BYTES + 1 + sizeof(u64)] ^= 1;	/* the seed */
	EXPECT_REFUSED(EEXIST, "different table", stage());
	client.table.len = 0;
	ASSERT_EQ(0, net_find_node(client.net, "b", &node));
	ASSERT_EQ(0, net_table_bytes(client.net, node, &client.table));
	EXPECT_REFUSED(EEXIST, "another node", stage());
	client.directory.len = 0;
	ASSERT_EQ(0, net_open("loaded.net", &loaded));
	ASSERT_EQ(0, net_directory_bytes(loaded, NULL, 0, &client.directory));
	EXPECT_REFUSED(EINVAL, "different generations", stage());
}

TEST_F(family, interfaces_are_checked)
{
	struct kernel *kernel = &client.kernel;

	EXPECT_REFUSED(EINVAL, "valid name", stage_on("a/b", FTR_NO_PORT));
	EXPECT_REFUSED(EINVAL, "policy", stage_on("sixteen-letters!", FTR_NO_PORT));
	EXPECT_REFUSED(EINVAL, "Ethernet", stage_on("lo", FTR_NO_PORT));
	EXPECT_REFUSED(EINVAL, "Ethernet", stage_on("ftr0", FTR_NO_PORT));
	EXPECT_REFUSED(EINVAL, "not in the table", stage_on("x", FTR_MAX_DEGREE - 1));
	EXPECT_REFUSED(EINVAL, "two interfaces",
		       load(with_use(with_use(stage_request(kernel), "x", 0), "y", 0)));
	for (u32 count = FTROUTE_MAX_INTERFACES; count <= FTROUTE_MAX_INTERFACES + 1; count++) {
		struct nl_msg *request = stage_request(kernel);

		for (u32 i = 0; i < count; i++)
			with_use(request, i % 2 ? "fifteen-letters" : "x", FTR_NO_PORT);
		EXPECT_EQ(count > FTROUTE_MAX_INTERFACES ? E2BIG : 0, load(request));
	}
}

static int note_change(struct nlmsghdr *reply, void *changed)
{
	*(bool *)changed = reply_find(reply, FTROUTE_A_LOAD_CHANGED);
	return 0;
}

TEST_F(family, the_same_load_changes_nothing_in_any_order)
{
	static const char *const names[][2] = { { "x", "y" }, { "y", "x" }, { "y", "z" } };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct nl_msg *request = stage_request(&client.kernel);
		bool changed;

		with_use(with_use(request, names[i][0], FTR_NO_PORT), names[i][1], FTR_NO_PORT);
		ASSERT_EQ(0, upload());
		ASSERT_EQ(0, request_send(&client.kernel, request, note_change, &changed));
		EXPECT_EQ(i != 1, changed);
	}
}

TEST_F(family, timers_have_their_ranges)
{
	static const u32 cases[][3] = {
		{ FTROUTE_A_LOAD_HELLO_MULTIPLIER, 1, ERANGE },
		{ FTROUTE_A_LOAD_HELLO_MULTIPLIER, 256, ERANGE },
		{ FTROUTE_A_LOAD_HELLO_MULTIPLIER, 2 },
		{ FTROUTE_A_LOAD_HELLO_MULTIPLIER, 255 },
		{ FTROUTE_A_LOAD_HELLO_INTERVAL, 9, ERANGE },
		{ FTROUTE_A_LOAD_HELLO_INTERVAL, 30001, ERANGE },
		{ FTROUTE_A_LOAD_HELLO_INTERVAL, 10 },
		{ FTROUTE_A_LOAD_HELLO_INTERVAL, 30000 },
		{ FTROUTE_A_LOAD_HELLO_INTERVAL, 100 },
		{ FTROUTE_A_LOAD_HELLO_MULTIPLIER, 3 },
		{ FTROUTE_A_LOAD_CHANGED, 0, EINVAL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_EQ((int)cases[i][2], load(with_u32(stage_request(&client.kernel),
							  cases[i][0], cases[i][1])));
}

static int avoid(u32 link, size_t note_len)
{
	static const u8 note[FTROUTE_MAX_FAULT_NOTE + 1];
	struct nl_msg *request = request_new(&client.kernel, FTROUTE_CMD_AVOID, note_len);
	struct buffer label = {};
	int status = net_avoid_bytes(client.net, link, &label) ?:
		     request_upload(&client.kernel, FTROUTE_BLOB_AVOID, &label);

	buffer_free(&label);
	nla_put_u64(request, FTROUTE_A_FAULT_FINGERPRINT, client.fingerprint);
	nla_put(request, FTROUTE_A_FAULT_NOTE, note_len, note);
	return status ? -1 : submit(&client.kernel, request);
}

static int count_reply(struct nlmsghdr *reply, void *count)
{
	++*(u32 *)count;
	return 0;
}

static u32 count_faults(struct kernel *kernel)
{
	u32 count = 0;

	return request_dump(kernel, FTROUTE_CMD_FAULT_GET, count_reply, &count) ? U32_MAX : count;
}

TEST_F(family, avoided_links_are_bounded_and_survive_a_reload)
{
	ASSERT_EQ(0, stage());
	EXPECT_REFUSED(ERANGE, "policy", avoid(0, FTROUTE_MAX_FAULT_NOTE + 1));
	for (u32 link = 0; link < FTR_MAX_AVOIDED; link++)
		ASSERT_EQ(0, avoid(link, FTROUTE_MAX_FAULT_NOTE));
	EXPECT_EQ(0, avoid(0, 0));
	EXPECT_REFUSED(ENOSPC, "128 links", avoid(FTR_MAX_AVOIDED, 0));
	ASSERT_EQ(0, stage_on("x", FTR_NO_PORT));
	EXPECT_EQ(FTR_MAX_AVOIDED, count_faults(&client.kernel));
	EXPECT_EQ(0, about(&client.kernel, FTROUTE_CMD_ALLOW, client.fingerprint));
	EXPECT_EQ(0, count_faults(&client.kernel));
	ASSERT_EQ(0, chunk(&client.kernel, FTROUTE_BLOB_AVOID, 50, 0, 50));
	EXPECT_REFUSED(EINVAL, "not a link's label",
		       about(&client.kernel, FTROUTE_CMD_AVOID, client.fingerprint));
}

TEST_F(family, what_is_not_there_is_named)
{
	struct kernel *kernel = &client.kernel, empty;

	EXPECT_REFUSED(ENOENT, "staged",
		       submit(kernel, request_new(kernel, FTROUTE_CMD_ACTIVATE, 0)));
	EXPECT_REFUSED(ENOENT, "previous",
		       submit(kernel, request_new(kernel, FTROUTE_CMD_ROLLBACK, 0)));
	EXPECT_REFUSED(ENOENT, "not loaded", about(kernel, FTROUTE_CMD_UNLOAD, 1));
	EXPECT_REFUSED(EINVAL, "name", submit(kernel, request_new(kernel, FTROUTE_CMD_TRACE, 0)));
	ASSERT_EQ(0, unshare(CLONE_NEWNET));
	ASSERT_EQ(0, kernel_open(&empty));
	EXPECT_REFUSED(ENODEV, "nothing is loaded", about(&empty, FTROUTE_CMD_ACTIVATE, 1));
	kernel_close(&empty);
}

static void expect_no_change(struct __test_metadata *_metadata)
{
	static const u8 changes[] = {
		FTROUTE_CMD_UPLOAD, FTROUTE_CMD_LOAD, FTROUTE_CMD_ACTIVATE, FTROUTE_CMD_ROLLBACK,
		FTROUTE_CMD_UNLOAD, FTROUTE_CMD_AVOID, FTROUTE_CMD_ALLOW, FTROUTE_CMD_ROUTES_SET,
	};
	struct kernel kernel;

	ASSERT_EQ(0, kernel_open(&kernel));
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++)
		EXPECT_EQ(EPERM, submit(&kernel, request_new(&kernel, changes[i], 0)));
	kernel_close(&kernel);
}

TEST(an_unprivileged_user_can_look_but_change_nothing)
{
	struct node_state state;
	struct kernel kernel;

	ASSERT_EQ(0, setuid(NOBODY));
	expect_no_change(_metadata);
	ASSERT_EQ(0, kernel_open(&kernel));
	ASSERT_EQ(0, kernel_state(&kernel, &state));
	EXPECT_STREQ("a", state.name);
}

TEST(nor_can_the_root_of_a_user_namespace)
{
	ASSERT_EQ(0, unshare(CLONE_NEWUSER | CLONE_NEWNET));
	expect_no_change(_metadata);
}

TEST_HARNESS_MAIN
