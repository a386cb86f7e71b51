/* SPDX-License-Identifier: GPL-2.0-only */
/* A lock between processes, which ends with its holder. */
#ifndef BASE_LOCK_H
#define BASE_LOCK_H

/*
 * Whoever can open a file can lock it, so the lock of a network namespace needs a file that only
 * its administrators can open. This one is owned by root with mode 0600, each namespace has its
 * own, and CAP_NET_ADMIN in that namespace grants access. Unlike a file in /run, it also serves
 * in a user namespace and under a read-only /run, and it leaves nothing behind. It is never read.
 */
#define NETNS_LOCK_PATH	"/proc/sys/net/ipv4/tcp_fastopen_key"

/*
 * Waits for flock() on the existing file @path, and returns a descriptor that holds the lock until
 * it is closed. On failure it returns -1. It then warns, unless the caller lacks permission, since
 * the work that the lock guards will be refused with a better message.
 */
int lock_take(const char *path);

#endif
