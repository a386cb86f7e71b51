// SPDX-License-Identifier: GPL-2.0-only
/* The lock between commands, under a name that each test has to itself. */
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "base/error.h"
#include "base/lock.h"

#include "kselftest_harness.h"

#define NOBODY		65534
#define RIVALS		8
#define ROUNDS		5
#define HOLD_MS		200

static char name[64];

static void choose_name(void)
{
	snprintf(name, sizeof(name), "ftroute-selftest-%d", getpid());
}

/* A process of @user that has the lock until it is killed, or for @ms; -1 on failure. */
static pid_t start_holder(uid_t user, int ms)
{
	bool ready;
	int ends[2];
	pid_t child;
	char byte;

	if (pipe(ends))
		return -1;
	child = fork();
	if (!child) {
		if (setuid(user) || lock_take(name) < 0 || write(ends[1], "", 1) != 1)
			_exit(1);
		poll(NULL, 0, ms);
		raise(SIGKILL);
	}
	close(ends[1]);
	ready = read(ends[0], &byte, 1) == 1;
	close(ends[0]);
	return ready ? child : -1;
}

static void count_slowly(int *counter)
{
	for (int round = 0; round < ROUNDS; round++) {
		int lock = lock_take(name), seen = READ_ONCE(*counter);

		poll(NULL, 0, 2);
		WRITE_ONCE(*counter, seen + 1);
		close(lock);
	}
}

TEST(rivals_take_turns)
{
	int *counter = mmap(NULL, sizeof(*counter), PROT_READ | PROT_WRITE,
			    MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	ASSERT_NE(MAP_FAILED, counter);
	choose_name();
	for (int i = 0; i < RIVALS; i++) {
		if (!fork()) {
			count_slowly(counter);
			_exit(0);
		}
	}
	while (wait(NULL) > 0)
		;
	EXPECT_EQ(RIVALS * ROUNDS, *counter);
}

TEST(a_killed_holder_lets_go)
{
	pid_t holder;

	choose_name();
	holder = start_holder(geteuid(), HOLD_MS);
	ASSERT_LT(0, holder);
	EXPECT_LE(0, lock_take(name));
	waitpid(holder, NULL, 0);
}

TEST(another_user_cannot_hold_root_up)
{
	pid_t holder;

	if (geteuid())
		SKIP(return, "it takes root to be another user");
	choose_name();
	warnings_mute(true);
	holder = start_holder(NOBODY, 60000);
	if (holder < 0)
		SKIP(return, "there is no other user to be");
	EXPECT_EQ(-1, lock_take(name));
	EXPECT_EQ(0, waitpid(holder, NULL, WNOHANG));
	kill(holder, SIGKILL);
	waitpid(holder, NULL, 0);
}

TEST_HARNESS_MAIN
