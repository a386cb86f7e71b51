// SPDX-License-Identifier: GPL-2.0-only
/* The lock between commands, on a temporary file. guest/systemd.sh tests the real one. */
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "base/error.h"
#include "base/lock.h"

#include "kselftest_harness.h"

#define RIVALS		8
#define ROUNDS		5

FIXTURE(lock) {
	char path[32];
};

FIXTURE_SETUP(lock)
{
	strcpy(self->path, "/tmp/ftroute-lock.XXXXXX");
	ASSERT_EQ(0, close(mkstemp(self->path)));
	warnings_mute(true);
}

FIXTURE_TEARDOWN(lock)
{
	unlink(self->path);
}

/* Without the lock, the pause between the read and the write would lose increments. */
static void count_slowly(const char *path, int *counter)
{
	for (int round = 0; round < ROUNDS; round++) {
		int lock = lock_take(path), seen = READ_ONCE(*counter);

		poll(NULL, 0, 2);
		WRITE_ONCE(*counter, seen + 1);
		close(lock);
	}
}

TEST_F(lock, rivals_take_turns)
{
	int *counter = mmap(NULL, sizeof(*counter), PROT_READ | PROT_WRITE,
			    MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	ASSERT_NE(MAP_FAILED, counter);
	for (int i = 0; i < RIVALS; i++) {
		if (!fork()) {
			count_slowly(self->path, counter);
			_exit(0);
		}
	}
	while (wait(NULL) > 0)
		;
	EXPECT_EQ(RIVALS * ROUNDS, *counter);
}

TEST_F(lock, ends_when_its_holder_is_killed)
{
	int status;

	if (!fork()) {
		if (lock_take(self->path) >= 0)
			raise(SIGKILL);
		_exit(1);
	}
	ASSERT_LT(0, wait(&status));
	ASSERT_TRUE(WIFSIGNALED(status));
	EXPECT_LE(0, lock_take(self->path));
}

TEST_F(lock, needs_its_file)
{
	ASSERT_EQ(0, unlink(self->path));
	EXPECT_EQ(-1, lock_take(self->path));
}

TEST_HARNESS_MAIN
