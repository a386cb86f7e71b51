// SPDX-License-Identifier: GPL-2.0-only
/* Holds the lock that commands take to change a node, until it is killed. */
#include <unistd.h>

#include "base/error.h"
#include "base/lock.h"

int main(void)
{
	if (lock_take(NETNS_LOCK_PATH) < 0)
		return STATUS_SYSTEM;
	pause();
	return 0;
}
