// SPDX-License-Identifier: GPL-2.0-only
/* Tests dumps against a fake kernel, which replaces libnl's send and receive functions. */
#include "base/memory.h"
#include "node/netlink.h"

#include "kselftest_harness.h"

#define ITEMS 3

static struct {
	unsigned int interruptions;	/* of so many dumps */
	unsigned int dumps;
	unsigned int sent;		/* messages of this dump */
} fake;

int nl_send_auto(struct nl_sock *socket, struct nl_msg *request)
{
	nlmsg_hdr(request)->nlmsg_seq = 1;
	fake.dumps++;
	fake.sent = 0;
	return 0;
}

/* An item is one byte: its dump's number, and its own. */
int nl_recv(struct nl_sock *socket, struct sockaddr_nl *sender, unsigned char **bytes,
	    struct ucred **credentials)
{
	struct nlmsghdr *message = xcalloc(1, NLMSG_SPACE(sizeof(int)));
	bool done = fake.sent++ == ITEMS;

	*sender = (struct sockaddr_nl){};
	*bytes = (unsigned char *)message;
	message->nlmsg_len = NLMSG_LENGTH(done ? sizeof(int) : 1);
	message->nlmsg_type = done ? NLMSG_DONE : NLMSG_MIN_TYPE;
	message->nlmsg_seq = 1;
	if (fake.sent == ITEMS && fake.dumps <= fake.interruptions)
		message->nlmsg_flags = NLM_F_DUMP_INTR;
	if (!done)
		*(u8 *)nlmsg_data(message) = fake.dumps << 4 | fake.sent;
	return NLMSG_SPACE(sizeof(int));
}

static int take_item(struct nlmsghdr *reply, void *context)
{
	u64 *items = context;

	*items = *items << 8 | *(u8 *)nlmsg_data(reply);
	return 0;
}

static u64 dump(unsigned int interruptions)
{
	u64 items = 0;

	fake.interruptions = interruptions;
	return netlink_dump(NULL, nlmsg_alloc(), take_item, &items) ? 0 : items;
}

TEST(a_quiet_dump_is_asked_for_once)
{
	EXPECT_EQ(0x111213, dump(0));
}

TEST(nothing_of_an_interrupted_dump_is_seen)
{
	EXPECT_EQ(0x313233, dump(2));
}

TEST(endless_change_gives_the_tenth_attempt)
{
	EXPECT_EQ(0xa1a2a3, dump(1000));
}

TEST_HARNESS_MAIN
